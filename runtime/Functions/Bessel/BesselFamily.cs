namespace DaruffGen.CompilerServices;

/// <summary>The ordinary Bessel functions J and Y, or the modified ones I and K. Their formulas differ by one sign.</summary>
internal readonly record struct BesselFamily(double Sign)
{
    /// <summary>A function whose logarithm is beyond this, either way, is out of the range of doubles.</summary>
    public const double OutOfRange = 800;

    /// <summary>Recurrences divide by 2 to this power before they could overflow, and count it in an exponent.</summary>
    public const int RescaleBits = 512;

    /// <summary>2 to the power <see cref="RescaleBits"/>.</summary>
    public const double Rescale = 1.3407807929942597e154;

    private const double Ln2 = 0.6931471805599453, Ln2Rest = 2.3190468138462996e-17;

    public static BesselFamily Ordinary => new(-1);

    public static BesselFamily Modified => new(1);

    public bool IsModified => Sign > 0;

    /// <summary>value·2^bits·e^x, where either factor alone may be out of range.</summary>
    public static double Unscale(double value, long bits, double x)
    {
        double doublings = Math.Round(x / Ln2), rest = Math.FusedMultiplyAdd(-doublings, Ln2, x) - doublings * Ln2Rest;
        return Math.ScaleB(value * Math.Exp(rest), (int)Math.Clamp(doublings + bits, int.MinValue, int.MaxValue));
    }

    /// <summary>The factor from order |n| to order n.</summary>
    public double Reflection(long n) => n < 0 && long.IsOddInteger(n) ? Sign : 1;

    /// <summary>
    /// The function of order m + 1 from those of m and m − 1, for J, Y and K.
    /// Also that of m − 1 from those of m and m + 1, for J and I.
    /// </summary>
    public double Next(long m, double x, double current, double previous) => 2 * m / x * current + Sign * previous;

    /// <summary>Debye's exponent: roughly the logarithm of the size of J or I, and of one over that of Y or K.</summary>
    public double LogSize(double n, double x) =>
        IsModified ? double.Hypot(n, x) - n * Math.Asinh(n / x)
        : n > x ? Math.Sqrt((n - x) * (n + x)) - n * Math.Acosh(n / x)
        : 0;

    /// <summary>Continues a series from its first two terms by Bessel's equation, x²y″ + xy′ = (n² ± x²)·y.</summary>
    public void Continue(double n, double at, double unit, Span<double> terms)
    {
        // The difference of squares is factored, since it vanishes where J and Y begin to oscillate.
        double h = unit / at, square = Sign * unit * unit;
        double stiffness = IsModified ? n * h * (n * h) + square : (n - at) * h * ((n + at) * h);
        for (int k = 0; k + 2 < terms.Length; k++)
        {
            double earlier = (k > 0 ? 2 * terms[k - 1] : 0) + (k > 1 ? h * terms[k - 2] : 0);
            double sum = (stiffness - k * k * h * h) * terms[k] - (k + 1) * (2 * k + 1) * h * terms[k + 1] + square * h * earlier;
            terms[k + 2] = sum / ((k + 1) * (k + 2));
        }
    }
}
