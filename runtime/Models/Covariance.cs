namespace DaruffGen;

/// <summary>Builds covariance matrices. Everywhere in this library they are square, and stored row after row.</summary>
public static class Covariance
{
    /// <summary>The diagonal covariance of independent values with these standard deviations.</summary>
    public static double[] FromSigmas(params ReadOnlySpan<double> sigmas)
    {
        int n = sigmas.Length;
        Vectors.RequireFinite(sigmas, n, nameof(sigmas));
        double[] matrix = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            matrix[i * n + i] = sigmas[i] >= 0 ? sigmas[i] * sigmas[i] : throw new ArgumentException($"The standard deviation {i} is negative.", nameof(sigmas));
        }

        return matrix;
    }
}
