using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Expands the time and the state of one occurrence in the deviation from the start. The dynamics may switch just there, so the map is
/// integrated to a little before it, and goes the rest of the way by the rates that hold on that side. A long delay would enlarge the
/// errors with each degree, so the map is then integrated again under a <see cref="Stretch"/>, until hardly any delay is left.
/// </summary>
internal sealed class EventExpansion
{
    // The gap before the occurrence is at first this many times the error that its time should have, and then grows by this factor.
    private const double Margin = 100, Widening = 30;

    // Beyond one for each degree.
    private const int SpareRounds = 3;

    private readonly Launch launch;
    private readonly Arrival arrival;
    private readonly double[] start;
    private readonly Flights flights;
    private readonly Equations equations;
    private readonly TimedExpansion dynamics;
    private readonly EventSurface surface;
    private readonly double tolerance;
    private readonly int states;

    // Whether the last expansion has integrated anything, which it has not for an occurrence within a tick of the start.
    private bool hasMoved;

    public EventExpansion(Launch launch, Arrival arrival, double[] start)
    {
        this.launch = launch;
        this.arrival = arrival;
        this.start = start;
        flights = launch.Resume();
        equations = flights.Motion.Equations;
        states = start.Length;
        tolerance = Math.Max(flights.Motion.Options.Tolerance, OdeSystem.Rounding);
        dynamics = new TimedExpansion(new TimedKernel(TimedDynamics.Of(flights.Model), states), launch, arrival.Point, start);
        surface = new EventSurface(launch, arrival, start, dynamics.Kernel, tolerance);
    }

    private double Time => arrival.Point[^1];

    public (TaylorMap Time, TaylorMap State) Expand()
    {
        (double earlier, TaylorMap map) = ExpandToNearSide();
        StateField field = FieldOfLastExpansion(map.Order);
        double[] centre = surface.PointOnNearSide([.. map.ConstantPart(), earlier]);
        double pace = surface.Pace(field, centre);
        MapSizes sizes = Sizes(map.Algebra, field, centre);
        double opening = StartOfStretch(earlier);

        var arithmetic = new Arithmetic(map.Algebra);
        var delay = new Delay(map.Algebra, states);
        double[] point = [.. map.Coefficients, earlier, .. new double[arithmetic.Length - 1]], left = new double[arithmetic.Length];
        TaylorMap? opened = null;
        for (int round = 0; ; round++)
        {
            CloseGap(field, arithmetic, point, earlier);
            EventSurface.SetConstants(point, centre);
            delay.Reach(field, surface, pace, point, left);
            surface.RequireFinite(point);
            if (opening == earlier || IsSettled(sizes, left, point.AsSpan(^arithmetic.Length), map.Order))
            {
                break;
            }

            if (round == map.Order + SpareRounds)
            {
                throw surface.NoMap("the terms of its time do not settle. Lower the Order or the Tolerance");
            }

            opened ??= flights.Expand(start, launch.From, opening);
            Integrate(opened, opening, earlier, point);
        }

        RequireDigits(sizes, opened ?? map, point);
        EventSurface.SetConstants(point, arrival.Point);
        return (new TaylorMap(map.Algebra, point[^arithmetic.Length..]), new TaylorMap(map.Algebra, point[..^arithmetic.Length]));
    }

    // The map takes other steps than the trajectory did, so it may meet the surface a little sooner.
    private (double Time, TaylorMap Map) ExpandToNearSide()
    {
        double gap = Math.Min(Margin * tolerance * arrival.Elapsed, 0.1 * Math.Sqrt(tolerance) * arrival.Step);
        for (gap = Math.Max(gap, 2 * surface.Tick); ; gap *= Widening)
        {
            double earlier = Time - (launch.Direction * gap);
            bool isTooSoon = launch.Direction * (earlier - launch.From) <= 0;
            earlier = isTooSoon ? launch.From : earlier;
            TaylorMap map = flights.Expand(start, launch.From, earlier);
            if (isTooSoon || surface.IsAhead([.. map.ConstantPart(), earlier]))
            {
                hasMoved = !isTooSoon;
                return (earlier, map);
            }
        }
    }

    private StateField FieldOfLastExpansion(int order)
    {
        Regime? sliding = hasMoved ? flights.Polynomials.Sliding : null;
        return sliding is not null && order > 2 && TimedDynamics.IsHiddenFromPieces(equations)
            ? throw surface.NoMap("the state slides along a switch of dynamics that read the time out of sight. Lower the Order to 2")
            : new StateField(equations, dynamics, sliding);
    }

    private MapSizes Sizes(Algebra algebra, StateField field, double[] centre)
    {
        var lines = new LoopAlgebra(1, 1);
        double[] point = new double[centre.Length * lines.Length], rates = new double[point.Length];
        EventSurface.SetConstants(point, centre);
        field.Rates(new Arithmetic(lines), point, rates);
        double SizeOf(double first, int state) =>
            Math.Max(Math.Abs(first), Math.Abs(centre[state]) + (arrival.Step * Math.Abs(rates[state * lines.Length])));

        return new MapSizes(algebra, start.Select(SizeOf));
    }

    // The clocks must agree wherever the rates jump at a given time, and stay near where hidden code has been sampled.
    private double StartOfStretch(double earlier)
    {
        if (!hasMoved || !equations.DependsOnTime)
        {
            return launch.From;
        }

        bool isHidden = TimedDynamics.IsHiddenFromPieces(equations);
        if (isHidden && flights.Polynomials.Sliding is not null)
        {
            return earlier;
        }

        double length = Math.Abs(earlier - launch.From);
        foreach (double? jump in new[] { flights.Motion.LastStop, isHidden ? flights.Polynomials.LastCrossing : null })
        {
            length = jump is { } time ? Math.Min(length, 0.99 * Math.Abs(earlier - time)) : length;
        }

        length = Math.Min(length, dynamics.Reach);
        return length == Math.Abs(earlier - launch.From) ? launch.From : earlier - (launch.Direction * length);
    }

    // The gap is about as long as the error of the time, so one of Euler's steps will do. A higher order would not suit stiff rates.
    private void CloseGap(StateField field, Arithmetic arithmetic, Span<double> point, double earlier)
    {
        double[] rates = new double[point.Length];
        field.Rates(arithmetic, point, rates);
        Vectors.AddScaled(point, launch.Direction * (arrival.Elapsed - Math.Abs(earlier - launch.From)), rates);
    }

    private bool IsSettled(MapSizes sizes, ReadOnlySpan<double> left, ReadOnlySpan<double> time, int order)
    {
        double[] delay = [arrival.Step, .. time[1..]];
        for (int degree = 1; degree <= order; degree++)
        {
            if (sizes.Of(left, degree) > Math.Sqrt(tolerance) * sizes.Of(delay, degree))
            {
                return false;
            }
        }

        return true;
    }

    // Replaces the states of a point by those at the end of the interval, where each deviation is as late as the point's time says.
    private void Integrate(TaylorMap opened, double from, double to, Span<double> point)
    {
        int length = opened.Algebra.Length;
        double[] gain = [0, .. point[^(length - 1)..]];
        Vectors.Scale(gain, 1 / (to - from), gain);
        opened.Coefficients.CopyTo(point);
        flights.Begin(opened.ConstantPart(), from, to);
        StateField? timed = equations.DependsOnTime ? new StateField(equations, dynamics, sliding: null) : null;
        flights.WholeStates.Continue(point[..^length], new Stretch(gain, timed));
    }

    // Terms that were far larger before the stretch began have cancelled, and their errors have not.
    private void RequireDigits(MapSizes sizes, TaylorMap opened, ReadOnlySpan<double> point)
    {
        for (int degree = 2; degree <= opened.Order; degree++)
        {
            if (Math.Sqrt(tolerance) * sizes.OfStates(opened.Coefficients, degree) > sizes.OfStates(point, degree))
            {
                throw surface.NoMap($"its terms of degree {degree} are what is left of far larger ones. Lower the Order or the Tolerance");
            }
        }
    }
}
