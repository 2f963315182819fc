namespace DaruffGen.CompilerServices;

public static partial class Series
{
    /// <summary>Expands the sine.</summary>
    public static double Sin(double at, Span<double> terms) => Oscillator(Math.Sin(at), Math.Cos(at), -1, 1, terms);

    /// <summary>Expands the cosine.</summary>
    public static double Cos(double at, Span<double> terms) => Oscillator(Math.Cos(at), -Math.Sin(at), -1, 1, terms);

    /// <summary>Expands sin πx.</summary>
    public static double SinPi(double at, Span<double> terms) => Oscillator(double.SinPi(at), double.CosPi(at), -1, Math.PI, terms);

    /// <summary>Expands cos πx.</summary>
    public static double CosPi(double at, Span<double> terms) => Oscillator(double.CosPi(at), -double.SinPi(at), -1, Math.PI, terms);

    /// <summary>Expands the hyperbolic sine.</summary>
    public static double Sinh(double at, Span<double> terms) => Oscillator(Math.Sinh(at), Math.Cosh(at), 1, 1, terms);

    /// <summary>Expands the hyperbolic cosine.</summary>
    public static double Cosh(double at, Span<double> terms) => Oscillator(Math.Cosh(at), Math.Sinh(at), 1, 1, terms);

    /// <summary>Expands the tangent.</summary>
    public static double Tan(double at, Span<double> terms)
    {
        double value = Math.Tan(at);
        return Riccati(value, 1 + value * value, 1, terms);
    }

    /// <summary>Expands tan πx.</summary>
    public static double TanPi(double at, Span<double> terms)
    {
        double value = double.TanPi(at);
        return Riccati(value, Math.PI * (1 + value * value), Math.PI, terms);
    }

    /// <summary>Expands the hyperbolic tangent.</summary>
    public static double Tanh(double at, Span<double> terms)
    {
        // 1 − tanh² would cancel to nothing far from zero.
        double sech = 1 / Math.Cosh(at);
        return Riccati(Math.Tanh(at), sech * sech, -1, terms);
    }

    /// <summary>Expands the inverse sine.</summary>
    public static double Asin(double at, Span<double> terms) => Arc(Math.Asin(at), 1, at, -1, root: true, terms);

    /// <summary>Expands the inverse cosine.</summary>
    public static double Acos(double at, Span<double> terms) => Arc(Math.Acos(at), -1, at, -1, root: true, terms);

    /// <summary>Expands the inverse tangent.</summary>
    public static double Atan(double at, Span<double> terms) => Arc(Math.Atan(at), 1, at, 1, root: false, terms);

    /// <summary>Expands the inverse hyperbolic sine.</summary>
    public static double Asinh(double at, Span<double> terms) => Arc(Math.Asinh(at), 1, at, 1, root: true, terms);

    /// <summary>Expands the inverse hyperbolic cosine.</summary>
    public static double Acosh(double at, Span<double> terms) => Arc(Math.Acosh(at), 1, at, -1, root: true, terms);

    /// <summary>Expands the inverse hyperbolic tangent.</summary>
    public static double Atanh(double at, Span<double> terms) => Arc(Math.Atanh(at), 1, at, -1, root: false, terms);

    /// <summary>Expands f, where f′ is a constant plus weight·f².</summary>
    private static double Riccati(double value, double slope, double weight, Span<double> terms)
    {
        terms[0] = value;
        for (int k = 1; k < terms.Length; k++)
        {
            double square = 0;
            for (int i = 0; i < k; i++)
            {
                square += terms[i] * terms[k - 1 - i];
            }

            terms[k] = k == 1 ? slope : weight * square / k;
        }

        return 1;
    }

    /// <summary>Expands f, where f′ is sign/|x² + offset|, or sign over the root of that, and the offset is ±1.</summary>
    private static double Arc(double value, double sign, double at, double offset, bool root, Span<double> terms)
    {
        double unit = Math.Max(Unit(at), 1), x = at / unit, one = 1 / unit, exponent = root ? -0.5 : -1;
        double quadratic = offset > 0 ? x * x + one * one : (x - one) * (x + one), previous = 0;
        double slope = double.IsNaN(value) ? value : root ? sign / Math.Sqrt(Math.Abs(quadratic)) : sign * one / Math.Abs(quadratic);
        terms[0] = value;
        for (int k = 1; k < terms.Length; k++)
        {
            terms[k] = slope / k;
            double next = (2 * (exponent - k + 1) * x * slope + (2 * exponent - k + 2) * previous) / (k * quadratic);
            (previous, slope) = (slope, next);
        }

        return unit;
    }
}
