using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Moves polynomials for a time that is itself a polynomial without a constant part, as the delay of a crossing is. Along such a path the
/// rates are exactly a polynomial in the share of the way, so Picard's iteration at a few nodes gains one order with each sweep.
/// </summary>
internal sealed class Delay
{
    private readonly Arithmetic arithmetic;
    private readonly int coordinates;
    private readonly int length;
    private readonly double[] nodes;

    // For each node and then the end, the weights of the rates at the nodes.
    private readonly double[] weights;
    private readonly double[] rates;
    private readonly double[] start;
    private readonly double[] mean;

    public Delay(Algebra algebra, int coordinates)
    {
        arithmetic = new Arithmetic(algebra);
        this.coordinates = coordinates;
        length = algebra.Length;
        int order = algebra.Order;
        double[] points = nodes = [.. Enumerable.Range(0, order).Select(node => Math.Cos(Math.PI * (node + 0.5) / order))];
        double[][] basis = [.. Enumerable.Range(0, order).Select(node => Collocation.IntegratedBasis(points, node))];
        weights = [.. nodes.Append(1).SelectMany(share => basis.Select(integral => Collocation.At(integral, share)))];
        rates = new double[order * coordinates * length];
        start = new double[(coordinates + 1) * length];
        mean = new double[length];
    }

    /// <summary>Writes the rates at a point, which is the coordinates and then the time.</summary>
    public interface IField
    {
        void Rates(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates);
    }

    /// <summary>Writes the value that is to be brought to zero.</summary>
    public interface ITarget
    {
        void Value(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> value);
    }

    /// <summary>Moves a point to where a target is zero for every deviation, as it already is for none.</summary>
    /// <param name="field">The motion.</param>
    /// <param name="target">The target.</param>
    /// <param name="pace">How fast the target grows along the central trajectory.</param>
    /// <param name="point">The coordinates, and then the time.</param>
    /// <param name="delay">Receives how long each deviation takes.</param>
    public void Reach(IField field, ITarget target, double pace, Span<double> point, Span<double> delay)
    {
        using var miss = new Scratch(length);
        Begin(point);
        delay.Clear();
        for (int sweep = 0; sweep < nodes.Length; sweep++)
        {
            Sweep(field, delay, point, isFirst: sweep == 0);
            Place(nodes.Length, delay, point);
            target.Value(arithmetic, point, miss.Span);
            Vectors.AddScaled(delay[1..], -1 / pace, miss.Span[1..]);
        }

        Place(nodes.Length, delay, point);
    }

    /// <summary>Moves a point for a given time.</summary>
    public void Follow(IField field, Span<double> point, ReadOnlySpan<double> delay)
    {
        Begin(point);
        for (int sweep = 0; sweep < nodes.Length; sweep++)
        {
            Sweep(field, delay, point, isFirst: sweep == 0);
        }

        Place(nodes.Length, delay, point);
    }

    private void Begin(ReadOnlySpan<double> point)
    {
        point[..start.Length].CopyTo(start);
        Array.Clear(rates);
    }

    // Uses the point for room. The rates' highest degree never reaches the result, and may not exist, as for x^1.5 at 0.
    private void Sweep(IField field, ReadOnlySpan<double> delay, Span<double> point, bool isFirst)
    {
        int block = coordinates * length;
        using var next = new Scratch(rates.Length);
        for (int node = 0; node < nodes.Length; node++)
        {
            Span<double> own = next.Span.Slice(node * block, block);
            if (isFirst && node > 0)
            {
                next.Span[..block].CopyTo(own);
                continue;
            }

            Place(node, delay, point);
            field.Rates(arithmetic, point, own);
            for (int i = 0; i < coordinates; i++)
            {
                arithmetic.At(own, i)[arithmetic.Algebra!.Monomials.Start(nodes.Length)..].Clear();
            }
        }

        next.Span.CopyTo(rates);
    }

    private void Place(int node, ReadOnlySpan<double> delay, Span<double> point)
    {
        start.CopyTo(point);
        Vectors.AddScaled(arithmetic.At(point, coordinates), node < nodes.Length ? nodes[node] : 1, delay);
        for (int i = 0; i < coordinates; i++)
        {
            Array.Clear(mean);
            for (int other = 0; other < nodes.Length; other++)
            {
                Vectors.AddScaled(mean, weights[(node * nodes.Length) + other], rates.AsSpan(((other * coordinates) + i) * length, length));
            }

            arithmetic.AddProduct(arithmetic.At(point, i), 1, delay, mean);
        }
    }
}
