namespace DaruffGen.CompilerServices;

public static partial class Series
{
    /// <summary>Expands the sine.</summary>
    public static void Sin(double at, Span<double> terms) => Oscillator(Math.Sin(at), Math.Cos(at), -1, 1, terms);

    /// <summary>Expands the cosine.</summary>
    public static void Cos(double at, Span<double> terms) => Oscillator(Math.Cos(at), -Math.Sin(at), -1, 1, terms);

    /// <summary>Expands sin πx.</summary>
    public static void SinPi(double at, Span<double> terms) => Oscillator(double.SinPi(at), double.CosPi(at), -1, Math.PI, terms);

    /// <summary>Expands cos πx.</summary>
    public static void CosPi(double at, Span<double> terms) => Oscillator(double.CosPi(at), -double.SinPi(at), -1, Math.PI, terms);

    /// <summary>Expands the hyperbolic sine.</summary>
    public static void Sinh(double at, Span<double> terms) => Oscillator(Math.Sinh(at), Math.Cosh(at), 1, 1, terms);

    /// <summary>Expands the hyperbolic cosine.</summary>
    public static void Cosh(double at, Span<double> terms) => Oscillator(Math.Cosh(at), Math.Sinh(at), 1, 1, terms);

    /// <summary>Expands the tangent.</summary>
    public static void Tan(double at, Span<double> terms)
    {
        double value = Math.Tan(at);
        Riccati(value, 1 + value * value, 1, terms);
    }

    /// <summary>Expands tan πx.</summary>
    public static void TanPi(double at, Span<double> terms)
    {
        double value = double.TanPi(at);
        Riccati(value, Math.PI * (1 + value * value), Math.PI, terms);
    }

    /// <summary>Expands the hyperbolic tangent.</summary>
    public static void Tanh(double at, Span<double> terms)
    {
        // 1 − tanh² would cancel to nothing far from zero.
        double sech = 1 / Math.Cosh(at);
        Riccati(Math.Tanh(at), sech * sech, -1, terms);
    }

    /// <summary>Expands the inverse sine.</summary>
    public static void Asin(double at, Span<double> terms) => InverseSine(Math.Asin(at), at, 1, terms);

    /// <summary>Expands the inverse cosine.</summary>
    public static void Acos(double at, Span<double> terms) => InverseSine(Math.Acos(at), at, -1, terms);

    /// <summary>Expands the inverse tangent.</summary>
    public static void Atan(double at, Span<double> terms) => Arc(Math.Atan(at), 1 / (at * at + 1), at, at * at + 1, -1, terms);

    /// <summary>Expands the inverse hyperbolic sine.</summary>
    public static void Asinh(double at, Span<double> terms) => Arc(Math.Asinh(at), 1 / double.Hypot(at, 1), at, at * at + 1, -0.5, terms);

    /// <summary>Expands the inverse hyperbolic cosine.</summary>
    public static void Acosh(double at, Span<double> terms) =>
        Arc(Math.Acosh(at), 1 / (Math.Sqrt(at - 1) * Math.Sqrt(at + 1)), at, (at - 1) * (at + 1), -0.5, terms);

    /// <summary>Expands the inverse hyperbolic tangent.</summary>
    public static void Atanh(double at, Span<double> terms)
    {
        double quadratic = (at - 1) * (at + 1);
        Arc(Math.Atanh(at), quadratic > 0 ? double.NaN : -1 / quadratic, at, quadratic, -1, terms);
    }

    private static void InverseSine(double value, double at, double sign, Span<double> terms)
    {
        double quadratic = (at - 1) * (at + 1);
        Arc(value, sign / Math.Sqrt(-quadratic), at, quadratic, -0.5, terms);
    }

    /// <summary>Expands f, where f′ is a constant plus weight·f².</summary>
    private static void Riccati(double value, double slope, double weight, Span<double> terms)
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
    }

    /// <summary>Expands f, where f′ is proportional to (x² ± 1)^exponent, and that quadratic is given at the point.</summary>
    private static void Arc(double value, double slope, double at, double quadratic, double exponent, Span<double> terms)
    {
        double previous = 0;
        terms[0] = value;
        for (int k = 1; k < terms.Length; k++)
        {
            terms[k] = slope / k;
            double next = (2 * (exponent - k + 1) * at * slope + (2 * exponent - k + 2) * previous) / (k * quadratic);
            (previous, slope) = (slope, next);
        }
    }
}
