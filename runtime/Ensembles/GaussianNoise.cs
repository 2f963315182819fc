using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>
/// Adds Gaussian noise to particles. Each number is a hash of the seed, the draw and its place, so there is no generator
/// state to share between threads or to save.
/// </summary>
internal sealed class GaussianNoise(int states, Workers workers) : IJob
{
    private const int Lanes = Ensemble.Lanes;
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private readonly double[] factor = new double[states * states];
    private Ensemble? particles;
    private ulong key;
    private int rank;

    public void Add(Ensemble ensemble, ReadOnlySpan<double> covariance, ulong seed, ulong draw)
    {
        (particles, key, rank) = (ensemble, Mix(Mix(seed + Golden) + draw * Golden), Matrices.Factor(covariance, states, factor));
        workers.Run(this, rank > 0 ? ensemble.Chunks : 0);
    }

    public void Execute(int item, int worker)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<WideSimd>(particles!, item);
        }
        else
        {
            Add<NativeSimd>(particles!, item);
        }
    }

    // The output function of SplitMix64 (Steele, Lea and Flood, 2014).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    // Box-Muller, from 40 bits for the radius and 24 for the angle. A row's halves take the cosines and the sines.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add<T>(Ensemble ensemble, int chunk)
        where T : unmanaged, ISimd<T>
    {
        const int Half = Lanes / 2;
        using var scratch = new Scratch(rank * Lanes);
        Span<double> normals = scratch.Span;
        (int first, int end) = ensemble.BlocksOf(chunk);
        for (int block = first; block < end; block++)
        {
            ulong counter = key + (ulong)block * (ulong)(rank * Half) * Golden;
            for (int row = 0; row < normals.Length; row += Lanes)
            {
                for (int i = row; i < row + Half; i++)
                {
                    ulong bits = Mix(counter += Golden);
                    normals[i] = ((long)(bits >> 24) + 0.5) * (1.0 / (1L << 40));
                    normals[i + Half] = ((int)bits & 0xFFFFFF) * (2 * Math.PI / (1 << 24));
                }
            }

            for (int row = 0; row < normals.Length; row += Lanes)
            {
                for (int i = row; i < row + Half; i += T.Count)
                {
                    T radius = T.Sqrt(T.Broadcast(-2) * T.Log(T.Load(in normals[0], i)));
                    (T sin, T cos) = T.SinCos(T.Load(in normals[0], i + Half));
                    (radius * cos).Store(ref normals[0], i);
                    (radius * sin).Store(ref normals[0], i + Half);
                }
            }

            BlockProduct.Multiply(factor, states, 0, rank, normals, ensemble.Block(block), add: true);
        }
    }
}
