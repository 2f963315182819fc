namespace DaruffGen;

/// <summary>Draws Gaussian particles whose own mean and covariance are exactly the wanted ones.</summary>
internal sealed class GaussianDraw(GaussianNoise noise, Moments moments)
{
    /// <summary>Fills a cloud with equally weighted particles. The root has a row and a column for each state.</summary>
    public void Fill(Cloud cloud, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, ulong key)
    {
        int n = cloud.States;
        using var scratch = new Scratch(2 * n * n + n * Block.Lanes);
        var memory = new Carver(scratch.Span);
        Span<double> deviations = memory.Rows(n), whitener = memory.Take(n * n), shape = memory.Take(n * n);
        Matrices.Identity(whitener, n);
        cloud.Particles.Values.Clear();
        cloud.Weights.SetEqual(cloud.Count);
        noise.Add(cloud.Particles, whitener, n, key);
        moments.Measure(cloud);

        // No more particles than states cannot span them all, but may span the columns of the root that are not zero.
        if (!TryWhitenFirst(Math.Min(n, cloud.Count - 1), cloud.Covariance, n, whitener))
        {
            Matrices.Identity(whitener, n);
        }

        Matrices.Multiply(root, whitener, Math.Max(1, n), shape);
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            Span<double> particles = cloud.Particles.Block(block);
            Block.Subtract(particles, cloud.Mean, deviations);
            for (int i = 0; i < n; i++)
            {
                particles.Row(i).Fill(mean[i]);
            }

            Block.Transform(shape, deviations, particles, add: true);
        }

        mean.CopyTo(cloud.Mean);
        Matrices.MultiplyTransposed(root, root, Math.Max(1, n), cloud.Covariance);
    }

    private static bool TryWhitenFirst(int count, Span<double> covariance, int n, Span<double> whitener)
    {
        for (int i = count; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                covariance[i * n + j] = covariance[j * n + i] = i == j ? 1 : 0;
            }
        }

        return Matrices.Whiten(covariance, n, whitener);
    }
}
