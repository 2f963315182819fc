using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Process noise that depends on the state, taken at each particle. The model's method is only ever called from one thread.</summary>
internal sealed class StateNoise(EnsembleTools tools)
{
    // The noise at the mean serves all particles while no entry differs from it by more than this share.
    private const double Uniformity = 0.25, UniformityAlone = 0.02;

    // The share by which the density may change within one step's own noise, as a root mean square over particles.
    private const double LargestChange = 0.25;

    // Ordinary particles are probed until they have filled this many entries.
    private const int ProbedEntries = 4096, LeastProbes = 16;

    private readonly ModelDescription model = tools.Model;
    private readonly int n = tools.States;
    private readonly Ensemble normals = new();
    private readonly double[] state = new double[tools.States];
    private readonly double[] kick = new double[tools.States];
    private readonly double[] landing = new double[tools.States];
    private readonly double[] density = new double[tools.States * tools.States];
    private readonly double[] other = new double[tools.States * tools.States];
    private readonly double[] root = new double[tools.States * tools.States];
    private readonly double[] scales = new double[tools.States];

    /// <summary>Whether each particle must be right by itself: all are probed, more closely, and their draws are independent.</summary>
    public bool TreatsEachAlone { get; set; }

    /// <summary>Whether the noise differs between a cloud's mean and its particles, the outermost among them.</summary>
    public bool Varies(Cloud cloud, double time, double step, double phase)
    {
        SetReference(cloud.Mean, time, step);
        int probes = TreatsEachAlone ? cloud.Count : Math.Min(cloud.Count, Math.Max(LeastProbes, ProbedEntries / (n * n)));
        bool varies = false;
        for (int i = 0; i < probes && !varies; i++)
        {
            varies = DiffersAt(cloud, (int)((i + phase) * cloud.Count / probes), time, step);
        }

        for (int i = 0; i < 2 * n && !varies; i++)
        {
            varies = DiffersAt(cloud, Outermost(cloud.Particles, i / 2, i % 2 == 0 ? 1 : -1), time, step);
        }

        return varies;
    }

    /// <summary>Whether the density changes within two σ of a state, along the axes of a covariance.</summary>
    public bool VariesWithin(ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance, double time, double step)
    {
        SetReference(centre, time, step);
        bool varies = false;
        for (int probe = 0, rank = Matrices.Factor(covariance, n, root); probe < 2 * rank && !varies; probe++)
        {
            for (int i = 0; i < n; i++)
            {
                state[i] = centre[i] + (probe % 2 == 0 ? 2 : -2) * root[i * n + probe / 2];
            }

            varies = Differs(time, step);
        }

        return varies;
    }

    /// <summary>Whether a step is short enough that the density hardly changes within the noise that it adds.</summary>
    public bool IsShort(Cloud cloud, double time, double step)
    {
        Span<double> changes = stackalloc double[n], sizes = stackalloc double[n];
        int probes = Math.Min(cloud.Count, 2 * LeastProbes);
        for (int probe = 0; probe < probes; probe++)
        {
            cloud.Particles.Get(probe * cloud.Count / probes, state);
            int rank = RootAt(state, time, step);
            for (int axis = 0; axis < rank; axis++)
            {
                for (int i = 0; i < n; i++)
                {
                    landing[i] = state[i] + (probe % 2 == 0 ? 1 : -1) * Math.Sqrt(step) * root[i * n + axis];
                }

                bool valid = TryDensity(landing, time, step, other);
                for (int i = 0; i < n && valid; i++)
                {
                    changes[i] += Math.Pow(other[i * n + i] - density[i * n + i], 2);
                    sizes[i] += Math.Pow(density[i * n + i], 2) / rank;
                }
            }
        }

        ShareWithinQuaternions(sizes);
        for (int i = 0; i < n; i++)
        {
            if (changes[i] > LargestChange * LargestChange * sizes[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the probed particle with the most noise, and a root of its density.</summary>
    public void FindNoisiest(Cloud cloud, double time, double step, Span<double> particle, Span<double> itsRoot)
    {
        double most = -1;
        for (int probe = 0, probes = Math.Min(cloud.Count, LeastProbes); probe < probes; probe++)
        {
            cloud.Particles.Get(probe * cloud.Count / probes, state);
            double size = RootAt(state, time, step) == 0 ? 0 : Vectors.Dot(root, root);
            if (size > most)
            {
                most = size;
                state.CopyTo(particle);
                root.CopyTo(itsRoot);
            }
        }
    }

    /// <summary>The density at a state, or zero where it is not valid.</summary>
    public ReadOnlySpan<double> DensityAt(ReadOnlySpan<double> x, double time, double step)
    {
        RootAt(x, time, step);
        return density;
    }

    /// <summary>Adds to each particle the noise at its own source. The cloud's moments must be known, and are measured anew.</summary>
    /// <param name="cloud">Receives the noise.</param>
    /// <param name="sources">The states at which the model gives it, which may be the cloud's own.</param>
    /// <param name="time">The time for the model.</param>
    /// <param name="step">The step for the model.</param>
    /// <param name="share">Multiplies the model's covariance.</param>
    /// <param name="key">Decides the draw.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Cloud cloud, Ensemble sources, double time, double step, double share, ulong key)
    {
        DrawNormals(cloud, key);
        for (int p = 0; p < cloud.Count; p++)
        {
            sources.Get(p, state);
            int rank = RootAt(state, time, step);
            normals.Get(p, landing);
            for (int i = 0; i < n; i++)
            {
                kick[i] = Math.Sqrt(share) * Vectors.Dot(landing.AsSpan(0, rank), root.AsSpan(i * n));
            }

            cloud.Particles.Get(p, state);
            Vectors.AddScaled(state, model.Discrete ? 1 : SafeShare(time, step), kick);
            cloud.Particles.Set(p, state);
        }

        tools.Moments.Measure(cloud);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Outermost(Ensemble particles, int state, double side)
    {
        (int best, double furthest) = (0, double.NegativeInfinity);
        for (int block = 0; block < particles.Blocks; block++)
        {
            Span<double> row = particles.Row(block, state)[..particles.Filled(block)];
            for (int lane = 0; lane < row.Length; lane++)
            {
                if (side * row[lane] > furthest)
                {
                    (best, furthest) = (block * Block.Lanes + lane, side * row[lane]);
                }
            }
        }

        return best;
    }

    private void DrawNormals(Cloud cloud, ulong key)
    {
        if (!TreatsEachAlone)
        {
            tools.Noise.DrawBeside(cloud, normals, key);
            return;
        }

        normals.Resize(n, cloud.Count);
        for (int block = 0; block < normals.Blocks; block++)
        {
            Normals.Fill(key, block, normals.Block(block));
        }
    }

    // The true path stays where the density is valid, as a population stays positive. A kick is shortened until it could go
    // either way without leaving, which keeps its mean at zero.
    private double SafeShare(double time, double step)
    {
        for (double share = 1; share > 1e-3; share *= 0.8)
        {
            if (IsValidAt(share, time, step) && IsValidAt(-share, time, step))
            {
                return share;
            }
        }

        return 0;
    }

    private bool IsValidAt(double share, double time, double step)
    {
        Vectors.Combine(landing, 1, state, share, kick);
        return TryDensity(landing, time, step, other);
    }

    // Sets density and root. Outside the region in which the density is valid, there is no noise.
    private int RootAt(ReadOnlySpan<double> x, double time, double step)
    {
        if (!TryDensity(x, time, step, density))
        {
            Array.Clear(density);
        }

        return Matrices.Factor(density, n, root);
    }

    private bool TryDensity(ReadOnlySpan<double> x, double time, double step, Span<double> result)
    {
        result.Clear();
        model.ProcessNoise!(time, step, x, result);
        for (int i = 0; i < n; i++)
        {
            if (result[i * n + i] < 0)
            {
                return false;
            }
        }

        return Vectors.IsFinite(result);
    }

    private void SetReference(ReadOnlySpan<double> centre, double time, double step)
    {
        TryDensity(centre, time, step, density);
        for (int i = 0; i < n; i++)
        {
            scales[i] = density[i * n + i];
        }

        ShareWithinQuaternions(scales);
        foreach (ref double scale in scales.AsSpan())
        {
            scale = Math.Sqrt(scale);
        }
    }

    // Noise on the sphere is zero along the quaternion, so its entries are judged together.
    private void ShareWithinQuaternions(Span<double> sizes)
    {
        foreach (int first in model.Quaternions)
        {
            sizes.Slice(first, 4).Fill(sizes[first] + sizes[first + 1] + sizes[first + 2] + sizes[first + 3]);
        }
    }

    private bool DiffersAt(Cloud cloud, int particle, double time, double step)
    {
        cloud.Particles.Get(particle, state);
        return Differs(time, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Differs(double time, double step)
    {
        bool differs = !TryDensity(state, time, step, other);
        double allowed = !TreatsEachAlone ? Uniformity : model.Discrete ? 0 : UniformityAlone;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                differs |= !(Math.Abs(other[i * n + j] - density[i * n + j]) <= allowed * scales[i] * scales[j]);
            }
        }

        return differs;
    }
}
