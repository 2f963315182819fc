using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The value of an event near one occurrence, and whether the trajectory meets its zero in a way that has a map.</summary>
/// <param name="launch">The interval of the trajectory.</param>
/// <param name="arrival">The occurrence.</param>
/// <param name="start">The start of the trajectory.</param>
/// <param name="dynamics">Is asked for the cause of a term that is not finite.</param>
/// <param name="tolerance">The error of the states, as a share of them.</param>
internal sealed class EventSurface(Launch launch, Arrival arrival, double[] start, TimedKernel dynamics, double tolerance) : Delay.ITarget
{
    // A value that turns back within this many times its error does not cross zero for certain.
    private const double Grazing = 10;

    // A value that is further from zero than this share of its terms has jumped.
    private const double Jumped = 1e-7;

    private readonly TimedExpansion target = new(new TimedKernel(arrival.Event.Function, start.Length), launch, arrival.Point, start);

    /// <summary>The resolution of the clock there.</summary>
    public double Tick => LastDigit.Of(arrival.Point[^1]);

    /// <summary>Gives polynomials that lie one after another the values of a point.</summary>
    public static void SetConstants(Span<double> polynomials, ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            polynomials[i * (polynomials.Length / point.Length)] = point[i];
        }
    }

    public void Value(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> value) => target.Expand(arithmetic, point, value);

    /// <summary>Whether the value at a point has yet to reach zero, by more than rounding.</summary>
    public bool IsAhead(ReadOnlySpan<double> point)
    {
        double side = arrival.Direction == EventDirection.Rising ? -launch.Direction : launch.Direction;
        return side * target.Kernel.Value(point) > OdeSystem.Rounding * arrival.Size;
    }

    /// <summary>The point of the occurrence, moved towards an earlier one until rounding cannot put it past the surface.</summary>
    public double[] PointOnNearSide(ReadOnlySpan<double> earlier)
    {
        double share = double.MinNumber(1, EventWatch.Vicinity * arrival.Size / Math.Abs(target.Kernel.Value(earlier)));
        double[] centre = [.. arrival.Point];
        for (int i = 0; i < centre.Length; i++)
        {
            centre[i] += share * (earlier[i] - centre[i]);
        }

        return centre;
    }

    /// <summary>How fast the value grows along the trajectory, once its series in time shows that it does cross zero.</summary>
    public double Pace(StateField field, ReadOnlySpan<double> centre)
    {
        var parabolas = new LoopAlgebra(1, 2);
        double[] point = new double[centre.Length * parabolas.Length], series = new double[parabolas.Length];
        SetConstants(point, centre);
        new Delay(parabolas, start.Length).Follow(field, point, [0, 1, 0]);
        Value(new Arithmetic(parabolas), point, series);
        (double value, double pace, double bend) = (series[0], series[1], series[2]);
        RequireFinite([value, pace]);
        if (Math.Abs(value) > (Jumped * arrival.Size) + (4 * Tick * Math.Abs(pace)))
        {
            throw NoMap("its value jumps across zero there. Let it return a value that passes zero smoothly, such as a difference");
        }

        double depth = Math.Abs(pace / (4 * bend) * pace);
        return pace == 0 || depth <= Grazing * Math.Max(tolerance, EventWatch.Vicinity) * arrival.Size
            ? throw NoMap("the trajectory only grazes it, so that its neighbours meet it twice or not at all")
            : pace;
    }

    public void RequireFinite(ReadOnlySpan<double> values)
    {
        if (!Vectors.IsFinite(values))
        {
            throw NoMap(target.Kernel.Fault ?? dynamics.Fault ?? "a term of it is not finite");
        }
    }

    public ExpansionException NoMap(string cause) =>
        new(FormattableString.Invariant($"The event '{arrival.Event.Name}' at time {arrival.Point[^1]} has no map: {cause}."));
}
