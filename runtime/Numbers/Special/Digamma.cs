using DaruffGen.CompilerServices;

namespace DaruffGen
{
    public static partial class DaMath
    {
        /// <summary>ψ(x), the slope of <see cref="LogGamma(double)"/>. It is NaN at the negative whole numbers.</summary>
        public static double Digamma(double x) => DigammaFunction.Value(x);

        /// <inheritdoc cref="Digamma(double)"/>
        public static T Digamma<T>(T x)
            where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Apply(Series.Digamma, nameof(Digamma), in x);
    }
}

namespace DaruffGen.CompilerServices
{
    public static partial class Series
    {
        /// <summary>Expands the digamma function.</summary>
        public static double Digamma(double at, Span<double> terms)
        {
            // The nearest pole sets the scale.
            double unit = Unit(at > 0 ? at : at - Math.Round(at));
            if (at > 0)
            {
                DigammaFunction.HigherTerms(at, unit, terms);
            }
            else
            {
                // ψ(x) = ψ(1 − x) − π cot πx. In steps of the unit, g = unit·π cot πx obeys g′ = −(unit·π)² − g².
                Span<double> cotangent = stackalloc double[terms.Length];
                double rate = unit * Math.PI, g = rate * DigammaFunction.CotPi(at);
                Riccati(g, -(rate * rate + g * g), -1, cotangent);
                DigammaFunction.HigherTerms(1 - at, -unit, terms);
                for (int k = 1; k < terms.Length; k++)
                {
                    terms[k] -= cotangent[k] / unit;
                }
            }

            terms[0] = DigammaFunction.Value(at);
            return unit;
        }
    }

    /// <summary>The digamma function and its derivatives.</summary>
    internal static class DigammaFunction
    {
        // From these points on, the asymptotic series give all digits: of the value, and of the terms up to degree 31.
        private const double ValueAsymptotic = 10, TermsAsymptotic = 36;

        // The positive zero, as the sum of two doubles.
        private const double Root = 1.4616321449683622, RootRest = 9.549995429965697e-17, RootReach = 0.25;

        private static readonly double[] AboutRoot = TermsAbout(Root, 23);

        /// <summary>The Bernoulli numbers B₂, B₄, … B₂₄.</summary>
        public static ReadOnlySpan<double> Bernoulli =>
        [
            1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510, 43867.0 / 798, -174611.0 / 330,
            854513.0 / 138, -236364091.0 / 2730,
        ];

        public static double Value(double x)
        {
            if (x <= 0)
            {
                return x == 0 ? -1 / x : double.IsInteger(x) ? double.NaN : Value(1 - x) - Math.PI * CotPi(x);
            }

            if (Math.Abs(x - Root) < RootReach)
            {
                return NearRoot(x - Root - RootRest);
            }

            double skipped = 0;
            for (; x < ValueAsymptotic; x++)
            {
                skipped += 1 / x;
            }

            double tail = 0, inverseSquare = 1 / (x * x);
            for (int j = Bernoulli.Length; j > 0; j--)
            {
                tail = (tail + Bernoulli[j - 1] / (2 * j)) * inverseSquare;
            }

            return Math.Log(x) - 0.5 / x - tail - skipped;
        }

        /// <summary>cot πx, with all its digits beside its poles and its zeros.</summary>
        public static double CotPi(double x)
        {
            double offset = x - Math.Round(x);
            return Math.Abs(offset) > 0.25 ? Math.Tan(Math.PI * (Math.CopySign(0.5, offset) - offset)) : 1 / Math.Tan(Math.PI * offset);
        }

        /// <summary>The Taylor coefficients about a positive point, with 0 in place of the value.</summary>
        public static double[] TermsAbout(double x, int count)
        {
            var terms = new double[count];
            HigherTerms(x, 1, terms);
            return terms;
        }

        /// <summary>Writes the terms of ψ(x + step·δ) − ψ(x) for x > 0. That of degree k is −(−step)ᵏ Σ (x + j)^−(k+1).</summary>
        public static void HigherTerms(double x, double step, Span<double> terms)
        {
            terms.Clear();
            for (; x < TermsAsymptotic; x++)
            {
                double pole = -1 / x, ratio = -step / x;
                for (int k = 1; k < terms.Length; k++)
                {
                    terms[k] += pole *= ratio;
                }
            }

            // The Euler-Maclaurin formula sums the poles that are left.
            double power = -1, inverseSquare = 1 / (x * x);
            for (int k = 1; k < terms.Length; k++)
            {
                double sum = 1.0 / k + 0.5 / x, weight = 1.0 / k;
                for (int j = 1; j <= Bernoulli.Length; j++)
                {
                    weight *= (k + 2 * j - 2.0) * (k + 2 * j - 1) / (2 * j * (2 * j - 1)) * inverseSquare;
                    sum += Bernoulli[j - 1] * weight;
                }

                power *= -step / x;
                terms[k] += power * sum;
            }
        }

        private static double NearRoot(double offset)
        {
            double sum = 0;
            for (int k = AboutRoot.Length - 1; k > 0; k--)
            {
                sum = (sum + AboutRoot[k]) * offset;
            }

            return sum;
        }
    }
}
