namespace DaruffGen;

/// <summary>The chi-square distribution, for any positive degrees of freedom.</summary>
internal static class ChiSquare
{
    /// <summary>The value below which the given probability lies.</summary>
    public static double Quantile(double probability, double degrees)
    {
        const int Halvings = 64;
        double low = Math.Log(1e-300), high = Math.Log(degrees + 20 * Math.Sqrt(degrees) + 100);
        for (int turn = 0; turn < Halvings; turn++)
        {
            double middle = (low + high) / 2;
            (low, high) = LowerGamma(degrees / 2, Math.Exp(middle) / 2) < probability ? (middle, high) : (low, middle);
        }

        return Math.Exp(high);
    }

    // P(a, x) = xᵃ·e⁻ˣ/Γ(a + 1) · Σ xᵏ/((a + 1)…(a + k)). All terms are positive, and within the bracket above they do not overflow.
    private static double LowerGamma(double a, double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; term > 1e-17 * sum; k++)
        {
            term *= x / (a + k);
            sum += term;
        }

        return sum * Math.Exp(a * Math.Log(x) - x - DaMath.LogGamma(a + 1));
    }
}
