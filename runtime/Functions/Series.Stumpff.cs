namespace DaruffGen.CompilerServices;

public static partial class Series
{
    /// <summary>The Stumpff function Σ (−s)ʲ/(index + 2j)!, which is cos √s for index 0 and sinc √s for index 1.</summary>
    public static double Stumpff(double s, double index)
    {
        double value = 0;
        Stumpff(s, index, new Span<double>(ref value));
        return value;
    }

    /// <summary>Expands a Stumpff function.</summary>
    public static double Stumpff(double at, double index, Span<double> terms)
    {
        // The power series cancels for large positive arguments, and the recurrence for high degrees: each takes its side.
        double reach = 4 + index * index;
        if (at > reach)
        {
            StumpffUpwards(at, (int)index, terms);
        }

        double leading = 1;
        for (int k = 2; k <= index; k++)
        {
            leading /= k;
        }

        for (int m = 0; m < terms.Length; m++)
        {
            double n = index + 2 * m;
            if (!(at > reach + m * (17 + Math.Min(index, 5) * m / 20)))
            {
                terms[m] = StumpffSum(at, n, m, leading);
            }

            leading /= -(n + 1) * (n + 2);
        }

        return 1;
    }

    private static double StumpffSum(double at, double n, int degree, double term)
    {
        double sum = term;
        for (int j = 1; Math.Abs(term) > 1e-17 * Math.Abs(sum); j++, n += 2)
        {
            term *= -at * (degree + j) / (j * (n + 1) * (n + 2));
            sum += term;
        }

        return sum;
    }

    private static void StumpffUpwards(double at, int index, Span<double> terms)
    {
        double root = Math.Sqrt(at), even = Math.Cos(root), odd = Math.Sin(root) / root;
        for (int m = 0; m < terms.Length; m++)
        {
            terms[m] = index % 2 == 0 ? even : odd;
            (even, odd) = (-odd / (2 * m + 2), (even - (2 * m + 1) * odd) / (at * (2 * m + 2)));
        }

        // c[k+2] = (1/k! − c[k])/s, as a division of series.
        double leading = 1;
        for (int k = index % 2; k < index; k += 2)
        {
            for (int m = 0; m < terms.Length; m++)
            {
                terms[m] = ((m == 0 ? leading : -terms[m - 1]) - terms[m]) / at;
            }

            leading /= (k + 1) * (k + 2);
        }
    }
}
