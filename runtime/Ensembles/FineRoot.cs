namespace DaruffGen;

/// <summary>
/// Measures a square root of a cloud's covariance that keeps combinations too narrow for the covariance itself. It measures the
/// particles again in the coordinates of a slightly wider Gaussian, where nothing is that narrow.
/// </summary>
internal sealed class FineRoot(EnsembleTools tools)
{
    private const double Widening = 1e-12;

    private readonly int n = tools.States;
    private readonly Frame frame = new(tools.States);
    private readonly Cloud whitened = new(tools.States);
    private readonly double[] root = new double[tools.States * tools.States];

    /// <summary>The root of a cloud with known moments, added to another root. It is valid until the next call.</summary>
    public ReadOnlySpan<double> Measure(Cloud cloud, ReadOnlySpan<double> added)
    {
        using var scratch = new Scratch(n * Block.Lanes + 2 * n * n);
        var memory = new Carver(scratch.Span);
        Span<double> room = memory.Rows(n), matrix = memory.Take(n * n), product = memory.Take(n * n);
        cloud.Covariance.CopyTo(matrix);
        for (int i = 0; i < n; i++)
        {
            matrix[i * n + i] *= 1 + Widening;
        }

        frame.Set(cloud.Mean, matrix);
        int d = frame.Rank;
        whitened.Particles.Resize(d, cloud.Count);
        cloud.Weights.CopyTo(whitened.Weights);
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            frame.Whiten(cloud.Particles.Block(block), whitened.Particles.Block(block), room);
        }

        tools.Moments.Measure(whitened);
        Matrices.Factor(whitened.Covariance, d, matrix);
        Matrices.Multiply(frame.Root, matrix[..(d * d)], Math.Max(1, d), product);
        Roots.Compress(product[..(n * d)], n, root);
        Roots.Add(root, added, n, root);
        return root;
    }
}
