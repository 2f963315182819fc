using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Carries polynomials from one regime to the next. Each deviation crosses at a time of its own, so it follows the old regime until then
/// and the new one back to the central time. At order 1 this is the saltation matrix.
/// </summary>
internal sealed class Crossing(Algebra algebra, int coordinates) : Delay.IField, Delay.ITarget
{
    private readonly Delay delay = new(algebra, coordinates);
    private readonly Algebra linear = algebra.Truncated(1);
    private Regime? regime;
    private int margin;

    /// <summary>Moves a point, which is the coordinates and then the time, to where each deviation ends a margin.</summary>
    /// <param name="before">The regime that ends.</param>
    /// <param name="ending">Its margin that does.</param>
    /// <param name="point">The polynomials.</param>
    /// <param name="lateness">Receives how much later than the centre each deviation arrives.</param>
    public void Arrive(Regime before, int ending, Span<double> point, Span<double> lateness)
    {
        regime = before;
        margin = ending;
        delay.Reach(this, this, Pace(point), point, lateness);
    }

    /// <summary>Moves that point back to the central time. The lateness is overwritten.</summary>
    public void Return(Regime after, Span<double> point, Span<double> lateness)
    {
        regime = after;
        Vectors.Scale(lateness, -1, lateness);
        delay.Follow(this, point, lateness);
    }

    public void Rates(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates) => regime!.Evaluate(arithmetic, point, rates);

    public void Value(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> value)
    {
        int rates = coordinates * arithmetic.Length;
        using var scratch = new Scratch(rates + (regime!.Margins * arithmetic.Length));
        regime.Evaluate(arithmetic, point, scratch.Span[..rates], scratch.Span[rates..]);
        arithmetic.At(scratch.Span[rates..], margin).CopyTo(value);
    }

    // The slope of the margin along the central trajectory, from an expansion whose first variable is the time.
    private double Pace(ReadOnlySpan<double> point)
    {
        int length = linear.Length;
        Span<double> centre = stackalloc double[coordinates + 1], rates = stackalloc double[coordinates + 1];
        using var line = new Scratch((coordinates + 2) * length);
        for (int i = 0; i <= coordinates; i++)
        {
            centre[i] = point[i * algebra.Length];
        }

        regime!.Evaluate(Arithmetic.Numbers, centre, rates);
        rates[coordinates] = 1;
        line.Span.Clear();
        for (int i = 0; i <= coordinates; i++)
        {
            line.Span[i * length] = centre[i];
            line.Span[(i * length) + 1] = rates[i];
        }

        Span<double> value = line.Span[^length..];
        Value(new Arithmetic(linear), line.Span, value);
        return value[1];
    }
}
