using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Measures polynomials up to each degree, for deviations as large as the states, so that no unit enters.</summary>
internal sealed class MapSizes
{
    private readonly Monomials monomials;
    private readonly double[] scales;
    private readonly double[] weights;

    /// <param name="algebra">It has a variable for each state.</param>
    /// <param name="sizes">The size of each state. One that has none takes 1.</param>
    public MapSizes(Algebra algebra, IEnumerable<double> sizes)
    {
        monomials = algebra.Monomials;
        scales = [.. sizes.Select(size => size == 0 ? 1 : size)];
        weights = new double[algebra.Length];
        RelativeError.Weigh(monomials, scales, weights);
    }

    public double Of(ReadOnlySpan<double> polynomial, int degree) =>
        Vectors.WeightedSize(polynomial, weights.AsSpan(0, monomials.Start(degree + 1)));

    /// <summary>The largest among the polynomials of the states, each as a multiple of its state's size. It is at least 1.</summary>
    public double OfStates(ReadOnlySpan<double> polynomials, int degree)
    {
        double largest = 1;
        for (int state = 0; state < scales.Length; state++)
        {
            largest = Math.Max(largest, Of(polynomials[(state * weights.Length)..], degree) / scales[state]);
        }

        return largest;
    }
}
