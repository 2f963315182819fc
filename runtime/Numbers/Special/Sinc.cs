using DaruffGen.CompilerServices;

namespace DaruffGen
{
    public static partial class DaMath
    {
        /// <summary>sin(x)/x, and 1 at zero.</summary>
        public static double Sinc(double x) => Series.SincAt(x);

        /// <inheritdoc cref="Sinc(double)"/>
        public static T Sinc<T>(T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Sinc, nameof(Sinc), in x);
    }
}

namespace DaruffGen.CompilerServices
{
    public static partial class Series
    {
        /// <summary>Expands sin(x)/x.</summary>
        public static double Sinc(double at, Span<double> terms)
        {
            // The derivatives obey x·d[k] + k·d[k−1] = sin⁽ᵏ⁾ x, which is stable upwards for k below |x| and downwards above.
            (double sin, double cos) = Math.SinCos(at);
            ReadOnlySpan<double> sine = [sin, cos, -sin, -cos];
            int known = 0;
            terms[0] = SincAt(at);
            for (; known + 1 < terms.Length && !(known + 1 > Math.Abs(at)); known++)
            {
                terms[known + 1] = (sine[(known + 1) % 4] - (known + 1) * terms[known]) / at;
            }

            if (known + 1 < terms.Length)
            {
                int start = terms.Length + 1;
                for (double error = 1; error > 1e-17; error *= Math.Abs(at) / start)
                {
                    start++;
                }

                double derivative = 0;
                for (int k = start; k > known; k--)
                {
                    derivative = (sine[(k + 1) % 4] - at * derivative) / (k + 1);
                    if (k < terms.Length)
                    {
                        terms[k] = derivative;
                    }
                }
            }

            double factorial = 1;
            for (int k = 2; k < terms.Length; k++)
            {
                terms[k] /= factorial *= k;
            }

            return 1;
        }

        internal static double SincAt(double x) => x == 0 ? 1 : double.IsInfinity(x) ? 0 : Math.Sin(x) / x;
    }
}
