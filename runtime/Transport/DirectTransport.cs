using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Moves particles by integrating each one.</summary>
internal sealed class DirectTransport(Workers workers) : IJob
{
    private const int Batch = ParticleSystem.Batch;

    private readonly Dictionary<Motion, ParticleSystem[]> systems = [];
    private (ParticleSystem[] Systems, Ensemble Source, Ensemble Target, ReadOnlyMemory<int> Chosen) work;

    /// <summary>Moves the chosen particles, or all if none are chosen.</summary>
    public void Move(Motion motion, Ensemble source, Ensemble target, ReadOnlyMemory<int> chosen = default)
    {
        work = (SystemsOf(motion), source, target, chosen);
        workers.Run(this, (Count + Batch - 1) / Batch);
    }

    /// <summary>The system that the calling thread may use between moves.</summary>
    public ParticleSystem SystemOf(Motion motion) => SystemsOf(motion)[0];

    private int Count => work.Chosen.IsEmpty ? work.Source.Count : work.Chosen.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Execute(int item, int worker)
    {
        int n = work.Source.States;
        Span<double> states = stackalloc double[Batch * n];
        for (int lane = 0; lane < Batch; lane++)
        {
            work.Source.Get(Particle(item, lane), states[(lane * n)..]);
        }

        work.Systems[worker].Move(states);
        for (int lane = 0; lane < Batch; lane++)
        {
            work.Target.Set(Particle(item, lane), states[(lane * n)..]);
        }
    }

    // The last batch repeats its last particle.
    private int Particle(int item, int lane)
    {
        int index = Math.Min(item * Batch + lane, Count - 1);
        return work.Chosen.IsEmpty ? index : work.Chosen.Span[index];
    }

    private ParticleSystem[] SystemsOf(Motion motion)
    {
        if (!systems.TryGetValue(motion, out ParticleSystem[]? found))
        {
            found = systems[motion] = new ParticleSystem[workers.Count];
            for (int worker = 0; worker < found.Length; worker++)
            {
                found[worker] = new ParticleSystem(motion);
            }
        }

        return found;
    }
}
