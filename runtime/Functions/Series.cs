using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// Taylor coefficients of the functions of one variable. Each method fills <c>terms</c> from degree 0, which is exactly
/// what the function gives on a double. It returns a unit, a power of two: the terms are those of (x − at)/unit, which keeps
/// them in range whatever the scale of x. Where there is no expansion the higher terms are not finite, and nothing throws.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Series
{
    private const double Ln2 = 0.6931471805599453, Ln10 = 2.302585092994046;

    /// <summary>The operator % as a method.</summary>
    public static double Remainder(double x, double y) => x % y;

    /// <summary>The n-th root, for a whole <paramref name="n"/> held in a double.</summary>
    public static double RootN(double x, double n) => double.RootN(x, (int)n);

    /// <summary>Expands |x|.</summary>
    public static double Abs(double at, Span<double> terms)
    {
        double slope = at > 0 ? 1 : at < 0 ? -1 : double.NaN;
        for (int k = 1; k < terms.Length; k++)
        {
            terms[k] = k == 1 ? slope : slope - slope;
        }

        terms[0] = Math.Abs(at);
        return 1;
    }

    /// <summary>Expands 1/x.</summary>
    public static double Reciprocal(double at, Span<double> terms) => Binomial(1 / at, at, -1, terms);

    /// <summary>Expands √x.</summary>
    public static double Sqrt(double at, Span<double> terms) => Binomial(Math.Sqrt(at), at, 0.5, terms);

    /// <summary>Expands the cube root.</summary>
    public static double Cbrt(double at, Span<double> terms) => Binomial(Math.Cbrt(at), at, 1.0 / 3, terms);

    /// <summary>Expands the n-th root.</summary>
    public static double RootN(double at, double n, Span<double> terms) => n == 1 ? Pow(at, 1, terms) : Binomial(RootN(at, n), at, 1 / n, terms);

    /// <summary>Expands a constant power of x.</summary>
    public static double Pow(double at, double exponent, Span<double> terms)
    {
        double value = Math.Pow(at, exponent);
        bool polynomial = exponent >= 0 && double.IsInteger(exponent);
        if (!polynomial && (at == 0 || double.IsNormal(value)))
        {
            return Binomial(value, at, exponent, terms);
        }

        // A power of its own for each term needs no division by the base, and survives a value that underflows.
        double binomial = 1;
        for (int k = 1; k < terms.Length; k++)
        {
            binomial = binomial * (exponent - k + 1) / k;
            terms[k] = binomial == 0 ? 0 : binomial * Math.Pow(at, exponent - k);
        }

        terms[0] = value;
        return 1;
    }

    /// <summary>Expands eˣ.</summary>
    public static double Exp(double at, Span<double> terms) => Exponential(Math.Exp(at), 1, terms);

    /// <summary>Expands 2ˣ.</summary>
    public static double Exp2(double at, Span<double> terms) => Exponential(double.Exp2(at), Ln2, terms);

    /// <summary>Expands 10ˣ.</summary>
    public static double Exp10(double at, Span<double> terms) => Exponential(double.Exp10(at), Ln10, terms);

    /// <summary>Expands the natural logarithm.</summary>
    public static double Log(double at, Span<double> terms) => Logarithm(Math.Log(at), at, 1, terms);

    /// <summary>Expands the logarithm to base 2.</summary>
    public static double Log2(double at, Span<double> terms) => Logarithm(Math.Log2(at), at, 1 / Ln2, terms);

    /// <summary>Expands the logarithm to base 10.</summary>
    public static double Log10(double at, Span<double> terms) => Logarithm(Math.Log10(at), at, 1 / Ln10, terms);

    /// <summary>Expands value·exp(rate·δ).</summary>
    internal static double Exponential(double value, double rate, Span<double> terms) => Oscillator(value, value, 1, rate, terms);

    /// <summary>The power of two at or below |x|, or 1 where there is none to speak of.</summary>
    internal static double Unit(double x) =>
        double.IsNormal(x) ? BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) & 0x7FF0_0000_0000_0000) : 1;

    /// <summary>Expands value·(1 + δ/at)^exponent.</summary>
    private static double Binomial(double value, double at, double exponent, Span<double> terms)
    {
        double unit = Unit(at), scaled = at / unit;
        terms[0] = value;
        for (int k = 1; k < terms.Length; k++)
        {
            terms[k] = value *= (exponent - k + 1) / (k * scaled);
        }

        return unit;
    }

    private static double Logarithm(double value, double at, double scale, Span<double> terms)
    {
        double unit = Unit(at), step = at < 0 ? double.NaN : -unit / at, power = -scale;
        terms[0] = value;
        for (int k = 1; k < terms.Length; k++)
        {
            power *= step;
            terms[k] = power / k;
        }

        return unit;
    }

    /// <summary>Expands f(rate·δ), where f″ = sign·f.</summary>
    private static double Oscillator(double value, double slope, double sign, double rate, Span<double> terms)
    {
        double power = 1, factorial = 1;
        terms[0] = value;
        for (int k = 1; k < terms.Length; k++)
        {
            (value, slope) = (slope, sign * value);
            power *= rate;
            factorial *= k;
            terms[k] = value * (power / factorial);
        }

        return 1;
    }
}
