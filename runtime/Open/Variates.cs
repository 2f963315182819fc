namespace DaruffGen;

/// <summary>Single random numbers and vectors from a stream of draws.</summary>
internal static class Variates
{
    /// <summary>A standard normal number, by Box and Muller's method.</summary>
    public static double Normal(Draws draws) => Math.Sqrt(-2 * Math.Log(draws.Uniform())) * double.CosPi(2 * draws.Uniform());

    /// <summary>Adds scale·root·z to a vector, for a square root matrix and standard normal z.</summary>
    public static void AddGaussian(Draws draws, ReadOnlySpan<double> root, double scale, Span<double> vector)
    {
        Span<double> normals = stackalloc double[vector.Length];
        foreach (ref double normal in normals)
        {
            normal = Normal(draws);
        }

        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] += scale * Vectors.Dot(normals, root[(i * vector.Length)..]);
        }
    }

    /// <summary>The factor √(ν/χ²) that makes a Gaussian vector one of Student's t.</summary>
    public static double StudentScale(Draws draws, double degrees) => Math.Sqrt(degrees / (2 * Gamma(draws, degrees / 2)));

    // Marsaglia and Tsang's method, which needs a shape of at least 1.
    private static double Gamma(Draws draws, double shape)
    {
        if (shape < 1)
        {
            return Gamma(draws, shape + 1) * Math.Pow(draws.Uniform(), 1 / shape);
        }

        double d = shape - 1.0 / 3;
        while (true)
        {
            double z = Normal(draws);
            double v = Math.Pow(1 + z / Math.Sqrt(9 * d), 3);
            if (v > 0 && Math.Log(draws.Uniform()) < z * z / 2 + d * (1 - v + Math.Log(v)))
            {
                return d * v;
            }
        }
    }
}
