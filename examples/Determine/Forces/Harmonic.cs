namespace DaruffGen.Examples;

/// <summary>The constants of one term of a <see cref="GravityField"/>, of degree n and order m.</summary>
/// <param name="Degree">n.</param>
/// <param name="C">Its coefficient of the cosine.</param>
/// <param name="S">Its coefficient of the sine.</param>
/// <param name="PolarC">C of order m − 1, times the factor by which the slope of that term's A is this term's A.</param>
/// <param name="PolarS">The same of S.</param>
/// <param name="Rise">Aₙ = Rise·u·Aₙ₋₁ − Fall·Aₙ₋₂. On the diagonal, A is Rise times the diagonal term before.</param>
/// <param name="Fall">See <paramref name="Rise"/>.</param>
internal sealed record Harmonic(int Degree, double C, double S, double PolarC, double PolarS, double Rise, double Fall)
{
    public static Harmonic Of(int n, int m, IReadOnlyDictionary<(int Degree, int Order), (double C, double S)> coefficients)
    {
        (double c, double s) = n < 2 ? default : coefficients.GetValueOrDefault((n, m));
        (double lowerC, double lowerS) = n < 2 ? default : coefficients.GetValueOrDefault((n, m - 1));
        double slope = Math.Sqrt((n - m + 1.0) * (n + m) / (m == 1 ? 2 : 1));

        double span = (n - m) * (double)(n + m);
        double rise = n > m ? Math.Sqrt((4.0 * n * n - 1) / span) : Math.Sqrt((2.0 * m + 1) / (m <= 1 ? 1 : 2 * m));
        double fall = n > m + 1 ? Math.Sqrt((2.0 * n + 1) * (n + m - 1) * (n - m - 1) / ((2 * n - 3) * span)) : 0;
        return new Harmonic(n, c, s, slope * lowerC, slope * lowerS, rise, fall);
    }
}
