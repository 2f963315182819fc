namespace DaruffGen.Examples;

internal static class Statistics
{
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>The sample covariance of two equally long lists.</summary>
    public static double Covariance(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        double meanX = x.Average(), meanY = y.Average();
        return x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Sum() / (x.Count - 1);
    }

    /// <summary>The exponent of the power law that fits the points best.</summary>
    public static double LogLogSlope(IEnumerable<double> x, IEnumerable<double> y)
    {
        double[] logX = [.. x.Select(value => Math.Log(value))], logY = [.. y.Select(value => Math.Log(value))];
        return Covariance(logX, logY) / Covariance(logX, logX);
    }

    /// <summary>The normalised estimation error squared, eᵀP⁻¹e. It is infinite if P is not positive definite.</summary>
    public static double Nees(ReadOnlySpan<double> error, ReadOnlySpan<double> covariance)
    {
        int n = error.Length;
        double[] e = error.ToArray(), p = covariance.ToArray();
        double sum = 0;
        for (int k = 0; k < n; k++)
        {
            double variance = p[(k * n) + k];
            if (!(variance > 0))
            {
                return double.PositiveInfinity;
            }

            // Condition the later states on state k.
            sum += e[k] * e[k] / variance;
            for (int i = k + 1; i < n; i++)
            {
                double gain = p[(i * n) + k] / variance;
                e[i] -= gain * e[k];
                for (int j = k + 1; j < n; j++)
                {
                    p[(i * n) + j] -= gain * p[(k * n) + j];
                }
            }
        }

        return sum;
    }
}
