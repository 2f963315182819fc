namespace DaruffGen;

/// <summary>A line through the expansion point, in no special direction. A step of 1 is about as large as the inputs.</summary>
internal sealed class Ray
{
    private readonly int[] degrees;
    private readonly double[] powers;

    /// <param name="monomials">Those of the polynomials.</param>
    /// <param name="weights">From <see cref="Settling.Weigh"/>.</param>
    /// <param name="slant">An irrational number, which picks the direction.</param>
    public Ray(Monomials monomials, ReadOnlySpan<double> weights, double slant = 0.6180339887498949)
    {
        Span<double> direction = stackalloc double[monomials.Variables];
        for (int variable = 0; variable < direction.Length; variable++)
        {
            direction[variable] = weights[1 + variable] * (0.6 + 0.4 * ((variable + 1) * slant % 1));
        }

        degrees = monomials.Degree;
        powers = new double[monomials.Length];
        monomials.Powers(direction, powers);
    }

    /// <summary>The value of a series at a step.</summary>
    public static double At(ReadOnlySpan<double> series, double step)
    {
        double value = 0;
        for (int degree = series.Length - 1; degree >= 0; degree--)
        {
            value = value * step + series[degree];
        }

        return value;
    }

    /// <summary>A polynomial as a series in the step.</summary>
    public double[] Series(ReadOnlySpan<double> polynomial)
    {
        double[] series = new double[degrees[powers.Length - 1] + 1];
        for (int m = 0; m < powers.Length; m++)
        {
            series[degrees[m]] += powers[m] * polynomial[m];
        }

        return series;
    }
}
