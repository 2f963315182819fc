using DaruffGen.CompilerServices;

namespace DaruffGen
{
    public static partial class DaMath
    {
        /// <summary>Γ(x), which is (x − 1)! for a whole x from 1. It is NaN at the negative whole numbers.</summary>
        public static double Gamma(double x) => GammaFunction.Value(x);

        /// <inheritdoc cref="Gamma(double)"/>
        public static T Gamma<T>(T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Gamma, nameof(Gamma), in x);

        /// <summary>ln |Γ(x)|, which stays in range where Γ(x) does not.</summary>
        public static double LogGamma(double x) => GammaFunction.Logarithm(x);

        /// <inheritdoc cref="LogGamma(double)"/>
        public static T LogGamma<T>(T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.LogGamma, nameof(LogGamma), in x);
    }
}

namespace DaruffGen.CompilerServices
{
    public static partial class Series
    {
        /// <summary>Expands the gamma function.</summary>
        public static double Gamma(double at, Span<double> terms)
        {
            // Steps above 1 would only make the terms overflow.
            Span<double> slope = stackalloc double[terms.Length];
            double natural = Digamma(at, slope), unit = Math.Min(natural, 1), scale = unit;
            foreach (ref double term in slope)
            {
                term *= scale;
                scale *= unit / natural;
            }

            // Γ′ = ψ·Γ.
            terms[0] = GammaFunction.Value(at);
            for (int k = 1; k < terms.Length; k++)
            {
                double sum = 0;
                for (int j = 0; j < k; j++)
                {
                    sum += slope[j] / k * terms[k - 1 - j];
                }

                terms[k] = sum;
            }

            return unit;
        }

        /// <summary>Expands ln |Γ(x)|.</summary>
        public static double LogGamma(double at, Span<double> terms)
        {
            double unit = Digamma(at, terms);
            for (int k = terms.Length - 1; k > 0; k--)
            {
                terms[k] = terms[k - 1] * unit / k;
            }

            terms[0] = GammaFunction.Logarithm(at);
            return unit;
        }
    }

    /// <summary>The gamma function on doubles, from its series about 2 and Γ(x + 1) = x·Γ(x).</summary>
    internal static class GammaFunction
    {
        private const double DigammaOfTwo = 0.42278433509846713, LogRootTwoPi = 0.9189385332046728;
        private const double Stirling = 10, Overflow = 172, Underflow = -200;

        private static readonly double[] DigammaAboutTwo = DigammaFunction.TermsAbout(2, 28);

        public static double Value(double x)
        {
            if (double.IsNaN(x) || x > Overflow)
            {
                return x * double.PositiveInfinity;
            }

            double nearest = Math.Round(x), offset = x - nearest;
            if (x <= 0 && x == nearest)
            {
                return x == 0 ? 1 / x : double.NaN;
            }

            return x < Underflow ? Math.CopySign(0, double.SinPi(x)) : Shift(Math.Exp(LogNearTwo(offset)), (int)nearest, offset);
        }

        public static double Logarithm(double x)
        {
            double nearest = Math.Round(x), offset = x - nearest;
            if (double.IsInfinity(x) || (x <= 0 && offset == 0))
            {
                return double.PositiveInfinity;
            }

            if (x <= -Stirling)
            {
                return -Math.Log(Math.Abs(x * Math.Sin(Math.PI * offset) / Math.PI)) - Logarithm(-x);
            }

            // These forms keep the digits of the zeros at 1 and 2, and do not overflow beside 0.
            return nearest switch
            {
                0 => LogNearTwo(x) - Math.Log(1 + x) - Math.Log(Math.Abs(x)),
                1 => LogNearTwo(offset) - Math.Log(x),
                < Stirling => LogNearTwo(offset) + Math.Log(Math.Abs(Shift(1, (int)nearest, offset))),
                _ => StirlingSeries(x),
            };
        }

        // ln Γ(2 + offset), for an offset within ±½.
        private static double LogNearTwo(double offset)
        {
            double sum = 0;
            for (int k = DigammaAboutTwo.Length - 1; k > 0; k--)
            {
                sum = (sum + DigammaAboutTwo[k] / (k + 1)) * offset;
            }

            return (sum + DigammaOfTwo) * offset;
        }

        // From Γ(2 + offset) to Γ(whole + offset).
        private static double Shift(double gamma, int whole, double offset)
        {
            for (int j = 2; j < whole; j++)
            {
                gamma *= j + offset;
            }

            for (int j = 1; j >= whole; j--)
            {
                gamma /= j + offset;
            }

            return gamma;
        }

        private static double StirlingSeries(double x)
        {
            double tail = 0, inverseSquare = 1 / (x * x);
            for (int j = DigammaFunction.Bernoulli.Length; j > 0; j--)
            {
                tail = tail * inverseSquare + DigammaFunction.Bernoulli[j - 1] / (2 * j * (2 * j - 1));
            }

            return (x - 0.5) * (Math.Log(x) - 1) + (LogRootTwoPi - 0.5 + tail / x);
        }
    }
}
