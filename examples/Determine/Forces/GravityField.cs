namespace DaruffGen.Examples;

/// <summary>
/// The Earth's gravity from normalised spherical harmonics of any degree, in Pines' form, which has no singularity at the poles.
/// With the direction (s, t, u), the potential is μ/r · Σ (R/r)ⁿ·Aₙₘ(u)·(Cₙₘ·Re + Sₙₘ·Im)(s + it)ᵐ, where Aₙₘ is the m-th derivative
/// of Legendre's polynomial, normalised.
/// </summary>
internal sealed class GravityField
{
    /// <summary>GM in m³/s² and the reference radius in m, as EIGEN-6S has them.</summary>
    public const double Mu = 3.986004415e14, Radius = 6378136.46;

    // Degrees are left out once (R/r)ⁿ is below this. Their coefficients are at most 1e-6, so the pull is right to about 1e-12.
    private const double Negligible = 1e-7;

    // Order after order, each from the degree that equals it.
    private readonly Harmonic[] terms;

    /// <param name="coefficients">C and S by degree and order. Those of degree 0 and 1 are not used.</param>
    public GravityField(IReadOnlyDictionary<(int Degree, int Order), (double C, double S)> coefficients)
    {
        Degree = coefficients.Keys.Max(key => key.Degree);
        IEnumerable<int> From(int least) => Enumerable.Range(least, Degree + 1 - least);
        terms = [.. From(0).SelectMany(m => From(m).Select(n => Harmonic.Of(n, m, coefficients)))];
    }

    public int Degree { get; }

    /// <summary>The acceleration at a position, both on the Earth's own axes.</summary>
    public Vector3 Acceleration(Vector3 position)
    {
        double distance = position.Length;
        Vector3 direction = position / distance;
        double ratio = Radius / distance;
        double polar = ratio * direction.Z, ratioSquared = ratio * ratio;
        int highest = (int)Math.Min(Degree, Math.Log(Negligible) / Math.Log(Math.Min(ratio, 0.9)));

        // The slopes of the sum in s, t and u, and in −log r, where the central term counts 1.
        Vector3 slope = default;
        double radial = 1;
        (double Re, double Im) power = (1, 0), lower = (0, 0);
        double diagonal = 1;
        int first = 0;
        for (int m = 0; m <= highest; m++)
        {
            diagonal *= m == 0 ? 1 : terms[first].Rise * ratio;
            Sums sums = SumOverDegrees(terms.AsSpan(first, highest + 1 - m), diagonal, polar, ratioSquared);
            slope += new Vector3(
                m * (sums.C * lower.Re + sums.S * lower.Im),
                m * (sums.S * lower.Re - sums.C * lower.Im),
                sums.PolarC * lower.Re + sums.PolarS * lower.Im);
            radial += sums.RadialC * power.Re + sums.RadialS * power.Im;

            first += Degree + 1 - m;
            lower = power;
            power = (lower.Re * direction.X - lower.Im * direction.Y, lower.Re * direction.Y + lower.Im * direction.X);
        }

        return Mu / (distance * distance) * (slope - (radial + slope.Dot(direction)) * direction);
    }

    // Runs the recurrence of (R/r)ⁿ·Aₙₘ up from the diagonal.
    private static Sums SumOverDegrees(ReadOnlySpan<Harmonic> terms, double diagonal, double polar, double ratioSquared)
    {
        Sums sums = default;
        double value = diagonal, below = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            Harmonic term = terms[i];
            if (i > 0)
            {
                (value, below) = (term.Rise * polar * value - term.Fall * ratioSquared * below, value);
            }

            sums.C += term.C * value;
            sums.S += term.S * value;
            sums.RadialC += (term.Degree + 1) * term.C * value;
            sums.RadialS += (term.Degree + 1) * term.S * value;
            sums.PolarC += term.PolarC * value;
            sums.PolarS += term.PolarS * value;
        }

        return sums;
    }

    internal record struct Sums(double C, double S, double RadialC, double RadialS, double PolarC, double PolarS);
}
