using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Adds independent Gaussian noise to particles. It depends only on the key and the particle.</summary>
internal sealed class GaussianNoise
{
    private readonly Passes passes;
    private readonly BlockWork add;
    private readonly double[] root;
    private Ensemble? particles;
    private ulong key;
    private int rank;

    public GaussianNoise(int mostStates, Passes passes) => (this.passes, add, root) = (passes, AddToBlock, new double[mostStates * mostStates]);

    /// <param name="ensemble">The particles.</param>
    /// <param name="root">A square root of the noise's covariance, with a row and a column for each state.</param>
    /// <param name="rank">The number of its columns that are not zero.</param>
    /// <param name="key">Decides the draw.</param>
    public void Add(Ensemble ensemble, ReadOnlySpan<double> root, int rank, ulong key)
    {
        root.CopyTo(this.root);
        particles = ensemble;
        this.key = key;
        this.rank = rank;
        passes.Run(add, rank > 0 ? ensemble.Blocks : 0, rank, grain: Passes.Light);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToBlock(int block, Span<double> normals, Span<double> _)
    {
        Normals.Fill(key, block, normals);
        BlockProduct.Multiply(root, particles!.States, 0, rank, normals, particles.Block(block), add: true);
    }
}
