using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The weights of an Adams step with unequal steps before it. Times are in units of the step, which runs from 0 to 1. The predictor
/// integrates the polynomial through the past rates, and the corrector adds a multiple of its miss at 1.
/// </summary>
internal sealed class AdamsWeights
{
    /// <summary>The number of past rates.</summary>
    public const int Count = 11;

    // Whole vectors. The weights beyond the count are not used.
    private const int Padded = 16;

    private readonly double[] times = new double[Padded];
    private readonly double[] scales = new double[Padded];
    private readonly double[] integrals = new double[Padded];
    private readonly double[] ends = new double[Padded];
    private double oldest;
    private double productAtEnd;

    /// <summary>The weights of the past rates in the change up to a fraction of the step.</summary>
    public ReadOnlySpan<double> Predictor => integrals;

    /// <summary>Their weights in the rate that is expected at the end.</summary>
    public ReadOnlySpan<double> Extrapolation => ends;

    /// <summary>The weight of the miss in the change up to that fraction.</summary>
    public double Corrector { get; private set; }

    /// <summary>How much that weight exceeds the one of the corrector that leaves out the oldest rate.</summary>
    public double Difference { get; private set; }

    // Gauss-Legendre on [0, 1], which is exact up to degree 11.
    private static ReadOnlySpan<double> Nodes =>
        [0.033765242898423986, 0.16939530676686774, 0.38069040695840155, 0.61930959304159845, 0.83060469323313226, 0.96623475710157601];

    private static ReadOnlySpan<double> NodeWeights =>
        [0.085662246189585173, 0.18038078652406930, 0.23395696728634552, 0.23395696728634552, 0.18038078652406930, 0.085662246189585173];

    /// <summary>Takes the places of the past rates, in any order, and the step that follows the latest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(ReadOnlySpan<double> places, double latest, double length)
    {
        Span<double> t = times.AsSpan(0, Count);
        double product = 1;
        oldest = 0;
        for (int j = 0; j < Count; j++)
        {
            t[j] = (places[j] - latest) / length;
            product *= 1 - t[j];
            oldest = double.MinNative(oldest, t[j]);
        }

        productAtEnd = product;
        for (int j = 0; j < Count; j += Vector<double>.Count)
        {
            // The polynomial that is 1 at one time and 0 at the others is scale·Π(τ − tᵢ)/(τ − own).
            Vector<double> own = new(times, j), gaps = Vector<double>.One;
            foreach (double time in t)
            {
                Vector<double> gap = own - Vector.Create(time);
                gaps *= Vector.ConditionalSelect<double>(Vector.Equals<double>(gap, default), Vector<double>.One, gap);
            }

            Vector<double> scale = Vector<double>.One / gaps;
            scale.CopyTo(scales, j);
            (product * scale / (Vector<double>.One - own)).CopyTo(ends, j);
        }
    }

    /// <summary>Integrates up to a fraction of the step that is above zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integrate(double fraction)
    {
        Span<double> products = stackalloc double[Nodes.Length];
        double whole = 0, difference = 0;
        for (int node = 0; node < Nodes.Length; node++)
        {
            double at = fraction * Nodes[node], product = fraction * NodeWeights[node];
            foreach (double time in times.AsSpan(0, Count))
            {
                product *= at - time;
            }

            products[node] = product;
            whole += product;
            difference += product * (at - 1) / (at - oldest);
        }

        Corrector = whole / productAtEnd;
        Difference = difference / productAtEnd;
        for (int j = 0; j < Count; j += Vector<double>.Count)
        {
            Vector<double> own = new(times, j), sum = default;
            for (int node = 0; node < Nodes.Length; node++)
            {
                sum += Vector.Create(products[node]) / (Vector.Create(fraction * Nodes[node]) - own);
            }

            (sum * new Vector<double>(scales, j)).CopyTo(integrals, j);
        }
    }
}
