using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Adds Gaussian noise to particles. It depends only on the seed, the number of the draw and the particle.</summary>
internal sealed class GaussianNoise(int states, Workers workers) : IJob
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    // The square root of a rounding error is far larger than the error, and would differ between machines.
    private const double Negligible = 1e-10;

    private readonly double[] factor = new double[states * states];
    private (Ensemble Particles, ulong Key, int Rank) work;

    public void Add(Ensemble ensemble, ReadOnlySpan<double> covariance, ulong seed, ulong draw)
    {
        work = (ensemble, Mix(Mix(seed + Golden) + draw * Golden), Matrices.Factor(covariance, states, factor, negligible: Negligible));
        workers.Run(this, work.Rank > 0 ? ensemble.Chunks : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Execute(int item, int worker)
    {
        using var normals = new Scratch(work.Rank * Ensemble.Lanes);
        (int first, int end) = work.Particles.BlocksOf(item);
        for (int block = first; block < end; block++)
        {
            Normals.Fill(work.Key, block, normals.Span);
            BlockProduct.Multiply(factor, states, 0, work.Rank, normals.Span, work.Particles.Block(block), add: true);
        }
    }

    // The output function of SplitMix64 (Steele, Lea and Flood, 2014), which keeps nearby seeds and draws apart.
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
