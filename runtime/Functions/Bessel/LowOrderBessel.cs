using System.Numerics;

namespace DaruffGen.CompilerServices;

/// <summary>Bessel functions of orders 0 and 1 at a positive, finite point. The recurrences start from these.</summary>
internal static class LowOrderBessel
{
    /// <summary>Power series serve below this point, and integrals from it on.</summary>
    public const double SeriesLimit = 2;

    private const double EulerLessLn2 = -0.11593151565841245;
    private const int SeriesTerms = 14;

    /// <summary>Y₀ and Y₁, or eˣK₀ and eˣK₁.</summary>
    public static (double Zero, double One) Singular(BesselFamily family, double x)
    {
        if (x < SeriesLimit)
        {
            return LogarithmicSeries(family, x);
        }

        (Complex zero, Complex one) = family.IsModified ? ScaledK(Complex.One, x) : Hankel(x);
        return family.IsModified ? (zero.Real, one.Real) : (zero.Imaginary, one.Imaginary);
    }

    /// <summary>J₀ + iY₀ and J₁ + iY₁, from <see cref="SeriesLimit"/> on. They are multiples of K at −ix.</summary>
    public static (Complex Zero, Complex One) Hankel(double x)
    {
        (Complex zero, Complex one) = ScaledK(-Complex.ImaginaryOne, x);
        Complex wave = Complex.FromPolarCoordinates(-2 / Math.PI, x);
        return (Complex.ImaginaryOne * wave * zero, wave * one);
    }

    // For z = direction·x, eᶻK₀(z) = √(2/z) ∫ exp(−s²) / √(1 + s²/2z) ds over s > 0, and K₁ has the further factor 1 + s²/z.
    // The error of the trapezoidal rule is about exp(−π²/step²), and exp(−2π√x/step) from the branch points.
    private static (Complex Zero, Complex One) ScaledK(Complex direction, double x)
    {
        double step = Math.Min(Math.Sqrt(x) / 7, 0.45);
        Complex inverse = Complex.Conjugate(direction) / x, zero = 0.5, one = 0.5;
        for (int k = (int)(6.5 / step); k > 0; k--)
        {
            double square = k * step * (k * step);
            Complex term = Math.Exp(-square) * InverseRoot(1 + 0.5 * square * inverse);
            zero += term;
            one += term * (1 + square * inverse);
        }

        Complex scale = step * Math.Sqrt(2) / Math.Sqrt(x) * InverseRoot(direction);
        return (scale * zero, scale * one);
    }

    // 1/√z, for a z of moderate size in the right half plane.
    private static Complex InverseRoot(Complex z)
    {
        double size = Math.Sqrt(z.Real * z.Real + z.Imaginary * z.Imaginary), sum = size + z.Real;
        return new Complex(sum, -z.Imaginary) * (1 / (size * Math.Sqrt(2 * sum)));
    }

    // With Hₖ the harmonic numbers, L = ln(x/2) + γ and tₖ = (±x²/4)ᵏ/k!²:
    // K₀ = Σ tₖ (Hₖ − L) and K₁ = 1/x ± x/2 Σ tₖ (L − (Hₖ + Hₖ₊₁)/2)/(k + 1). The lower signs give −πY/2.
    private static (double Zero, double One) LogarithmicSeries(BesselFamily family, double x)
    {
        double harmonicLessLog = -(Math.Log(x) + EulerLessLn2), term = 1, zero = 0, one = 0;
        for (int k = 1; k <= SeriesTerms; k++)
        {
            double inverse = 1.0 / k;
            zero += term * harmonicLessLog;
            one -= term * (harmonicLessLog + 0.5 * inverse) * inverse;
            harmonicLessLog += inverse;
            term *= family.Sign * x * x / 4 * inverse * inverse;
        }

        double scale = family.IsModified ? Math.Exp(x) : -2 / Math.PI;
        return (scale * zero, scale / x + scale * family.Sign * x / 2 * one);
    }
}
