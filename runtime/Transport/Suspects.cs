using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Ranks particles by how likely a map has misplaced them. The first sign is the size of the map's highest terms. That
/// misses a weak singularity, so a second ranking favours the particles that lie the way of the errors measured so far.
/// </summary>
internal sealed class Suspects
{
    private const int Batch = ParticleSystem.Batch;
    private const int Sample = 2 * Batch;
    private const int Lanes = Block.Lanes;
    private const double Settled = -1;

    private readonly int[] chosen;
    private readonly double[] extrapolated;
    private readonly PriorityQueue<int, double> highest;
    private (StateMap Map, Ensemble Source) work;
    private int count;
    private bool learnt;

    public Suspects(int particles)
    {
        (chosen, Scores, extrapolated) = (new int[particles], new double[particles + Lanes], new double[particles + Lanes]);
        (highest, Branches) = (new PriorityQueue<int, double>(LargestBatch(particles)), new BranchWatcher(Scores));
    }

    /// <summary>The squared size of each particle's highest terms, or infinity across a branch.</summary>
    public double[] Scores { get; }

    public BranchWatcher Branches { get; }

    public Ensemble Source => work.Source;

    public static int LargestBatch(int particles) => Math.Max(Sample, BatchAfter(particles));

    /// <summary>Starts on a map that is about to be expanded.</summary>
    public void Begin(StateMap map, Ensemble source, ReadOnlySpan<double> centre)
    {
        (work, learnt) = ((map, source), false);
        Array.Clear(Scores);
        Branches.Begin(map, source, centre);
    }

    /// <summary>Takes the particles whose score is not finite.</summary>
    public ReadOnlyMemory<int> Certain()
    {
        count = 0;
        for (int p = 0, skipped; (skipped = Vectors.IndexOfAbove(Scores.AsSpan(p..chosen.Length), double.MaxValue)) >= 0; p += skipped + 1)
        {
            Take(p + skipped);
        }

        return chosen.AsMemory(0, count);
    }

    /// <summary>Takes the next batch by one of the two rankings, given how many particles earlier batches held.</summary>
    public ReadOnlyMemory<int> Next(int taken, bool byErrors)
    {
        count = 0;
        TakeHighest(byErrors ? extrapolated : Scores, BatchAfter(taken));
        return chosen.AsMemory(0, count);
    }

    /// <summary>Takes particles from all over the ensemble, whatever their scores.</summary>
    public ReadOnlyMemory<int> Ordinary()
    {
        count = 0;
        for (int i = 0; i < Sample; i++)
        {
            if ((int)((2L * i + 1) * chosen.Length / (2 * Sample)) is var particle && Scores[particle] != Settled)
            {
                Take(particle);
            }
        }

        return chosen.AsMemory(0, count);
    }

    /// <summary>
    /// Extrapolates the largest errors of the last batch: an error e at the scaled deviation p suggests
    /// e·(q·p/p·p)^(order + 1) at q. The root of that is linear in q, and ranks alike.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(ReadOnlySpan<double> spread, Span<double> errors)
    {
        int k = spread.Length, seeds = Math.Min(Batch, count);
        using var scratch = new Scratch((1 + k + seeds) * Lanes + seeds * k);
        Span<double> table = scratch.Span[..((1 + k) * Lanes)], values = scratch.Span.Slice(table.Length, seeds * Lanes), slopes = scratch.Span[^(seeds * k)..];
        errors[..count].Sort(chosen.AsSpan(0, count));
        for (int seed = 0; seed < seeds; seed++)
        {
            int particle = chosen[count - 1 - seed];
            Span<double> slope = slopes.Slice(seed * k, k);
            work.Map.Deviations(Source.Block(particle / Lanes), table);
            double square = 0;
            for (int j = 0; j < k; j++)
            {
                double deviation = table[(1 + j) * Lanes + particle % Lanes];
                slope[j] = spread[j] > 0 ? deviation / spread[j] / spread[j] : 0;
                square += slope[j] * deviation;
            }

            Vectors.Scale(slope, Math.Pow(errors[count - 1 - seed], 1.0 / (work.Map.Algebra.Order + 1)) / square, slope);
        }

        if (!learnt)
        {
            Array.Clear(extrapolated);
            learnt = true;
        }

        for (int block = 0; block < Source.Blocks; block++)
        {
            work.Map.Deviations(Source.Block(block), table);
            BlockProduct.Multiply(slopes, k, 0, k, table[Lanes..], values, add: false);
            for (int i = 0; i < values.Length; i++)
            {
                ref double key = ref extrapolated[block * Lanes + i % Lanes];
                key = values[i] > key ? values[i] : key;
            }
        }
    }

    // Batches grow with the search, which keeps the number of passes over the particles logarithmic.
    private static int BatchAfter(int taken) => Math.Max(1, taken / (8 * Batch)) * Batch;

    private void Take(int particle) => Scores[chosen[count++] = particle] = Settled;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeHighest(double[] keys, int size)
    {
        double threshold = Settled;
        for (int p = 0, skipped; (skipped = Vectors.IndexOfAbove(keys.AsSpan(p..chosen.Length), threshold)) >= 0; p++)
        {
            p += skipped;
            if (Scores[p] != Settled)
            {
                Offer(p, keys[p], size, ref threshold);
            }
        }

        while (highest.TryDequeue(out int particle, out _))
        {
            Take(particle);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int particle, double key, int size, ref double threshold)
    {
        if (highest.Count < size)
        {
            highest.Enqueue(particle, key);
        }
        else
        {
            highest.DequeueEnqueue(particle, key);
        }

        if (highest.Count == size)
        {
            highest.TryPeek(out _, out threshold);
        }
    }
}
