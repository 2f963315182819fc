using DaruffGen.CompilerServices;

namespace DaruffGen
{
    public static partial class DaMath
    {
        /// <summary>The error function.</summary>
        public static double Erf(double x) => ErrorFunction.Erf(x);

        /// <inheritdoc cref="Erf(double)"/>
        public static T Erf<T>(T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Erf, nameof(Erf), in x);

        /// <summary>1 − erf x, accurate where it is small.</summary>
        public static double Erfc(double x) => ErrorFunction.Erfc(x);

        /// <inheritdoc cref="Erfc(double)"/>
        public static T Erfc<T>(T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Erfc, nameof(Erfc), in x);
    }
}

namespace DaruffGen.CompilerServices
{
    public static partial class Series
    {
        /// <summary>Expands the error function.</summary>
        public static double Erf(double at, Span<double> terms) =>
            GaussianIntegral(ErrorFunction.Erf(at), ErrorFunction.Slope(at), at, terms);

        /// <summary>Expands the complementary error function.</summary>
        public static double Erfc(double at, Span<double> terms) =>
            GaussianIntegral(ErrorFunction.Erfc(at), -ErrorFunction.Slope(at), at, terms);

        /// <summary>Expands f, where f′ is proportional to exp(−x²).</summary>
        private static double GaussianIntegral(double value, double slope, double at, Span<double> terms)
        {
            double previous = 0;
            terms[0] = value;
            for (int k = 1; k < terms.Length; k++)
            {
                terms[k] = slope / k;
                (previous, slope) = (slope, -2 * (at * slope + previous) / k);
            }

            return 1;
        }
    }

    /// <summary>The error function on doubles, which .NET lacks.</summary>
    internal static class ErrorFunction
    {
        private const double TwoOverRootPi = 1.1283791670955126;
        private const double SeriesLimit = 0.5, UnderflowLimit = 28;

        public static double Erf(double x) => Math.Abs(x) < SeriesLimit ? NearZero(x) : Math.CopySign(1 - Tail(Math.Abs(x)), x);

        public static double Erfc(double x) => Math.Abs(x) < SeriesLimit ? 1 - NearZero(x) : x < 0 ? 2 - Tail(-x) : Tail(x);

        public static double Slope(double x) => TwoOverRootPi * Gaussian(x);

        // exp(−x²), corrected for the rounding of x², which the exponential would magnify.
        private static double Gaussian(double x)
        {
            double square = x * x;
            return Math.Abs(x) > UnderflowLimit ? 0 : Math.Exp(-square) * (1 - Math.FusedMultiplyAdd(x, x, -square));
        }

        private static double NearZero(double x)
        {
            double sum = 0;
            for (int k = 12; k > 0; k--)
            {
                sum = -x * x / k * (sum + 1.0 / (2 * k + 1));
            }

            return TwoOverRootPi * x * (1 + sum);
        }

        // erfc x = (x/π) e^(−x²) ∫ e^(−t²)/(t² + x²) dt, by the trapezoidal rule with step ½, whose error is e^(−4π²)
        // once the residue at the pole t = ix is taken off.
        private static double Tail(double x)
        {
            if (x > UnderflowLimit)
            {
                return 0;
            }

            const double FirstWeight = 0.7788007830714049, RatioStep = 0.6065306597126334;
            double square = x * x, sum = 0, weight = 1, ratio = FirstWeight;
            for (int k = 1; k <= 13; k++, ratio *= RatioStep)
            {
                weight *= ratio;
                sum += weight / (0.25 * k * k + square);
            }

            double residue = x < 2 * Math.PI ? 2 / (Math.Exp(4 * Math.PI * x) - 1) : 0;
            return x / Math.PI * (sum + 0.5 / square) * Gaussian(x) - residue;
        }
    }
}
