using System.Buffers;

namespace DaruffGen;

/// <summary>Weighted particles with their mean and covariance. Whoever moves the particles brings the moments up to date.</summary>
internal sealed class Cloud(int mostStates, int count = 0)
{
    private readonly double[] mean = new double[mostStates];
    private readonly double[] covariance = new double[mostStates * mostStates];

    public Ensemble Particles { get; } = new(mostStates, count);

    public Weights Weights { get; } = new(Math.Max(1, count));

    public int States => Particles.States;

    public int Count => Particles.Count;

    public Span<double> Mean => mean.AsSpan(0, States);

    public Span<double> Covariance => covariance.AsSpan(0, States * States);

    /// <summary>Makes room for weighted particles in a cloud that has none yet, so that a later step need not allocate.</summary>
    public void Reserve(int count)
    {
        if (Count == 0)
        {
            Particles.Resize(mean.Length, count);
            Weights.SetEqual(count);
            Weights.Reserve();
        }
    }

    public void CopyTo(Cloud other)
    {
        Particles.CopyTo(other.Particles);
        Weights.CopyTo(other.Weights);
        Mean.CopyTo(other.Mean);
        Covariance.CopyTo(other.Covariance);
    }

    /// <summary>Makes this the particles of some blocks of an ensemble, and returns their weight. Moments are not set.</summary>
    public double TakeBlocks(Ensemble source, Weights weights, int first, int end)
    {
        Particles.Resize(source.States, Math.Min(source.Count, end * Block.Lanes) - first * Block.Lanes);
        Weights.SetEqual(Count);
        Weights.Edit();
        for (int block = first; block < end; block++)
        {
            source.Block(block).CopyTo(Particles.Block(block - first));
            weights.Row(block).CopyTo(Weights.Row(block - first));
        }

        return Weights.Normalize();
    }

    /// <summary>Makes another cloud of as many equally weighted particles. Its moments are not set.</summary>
    public void ResampleTo(Cloud other, double offset = 0.5)
    {
        int[] chosen = ArrayPool<int>.Shared.Rent(Count);
        Weights.Choose(offset, chosen.AsSpan(0, Count));
        Particles.CopyTo(other.Particles, chosen.AsSpan(0, Count));
        other.Weights.SetEqual(Count);
        ArrayPool<int>.Shared.Return(chosen);
    }

    /// <summary>Takes the weight from the particles that are not finite, and returns the share of it that is left.</summary>
    public double DropLost()
    {
        Span<double> weights = Weights.Edit(), state = stackalloc double[States];
        for (int p = 0; p < Count; p++)
        {
            Particles.Get(p, state);
            weights[p] = Vectors.IsFinite(state) ? weights[p] : 0;
        }

        return Weights.Normalize();
    }

    /// <summary>Makes each particle without weight a copy of the first that has some, since it may be NaN or outside the model's domain.</summary>
    public void ReplaceWeightless()
    {
        if (Weights.AreEqual)
        {
            return;
        }

        Span<double> weights = Weights.Edit()[..Count], first = stackalloc double[States];
        Particles.Get(weights.IndexOfAnyExcept(0.0), first);
        for (int p = 0; p < Count; p++)
        {
            if (weights[p] == 0)
            {
                Particles.Set(p, first);
            }
        }
    }

    /// <summary>Makes this the whole of an ensemble, or if it has more particles than wanted, a sample from all over it. Moments are not set.</summary>
    public void Sample(Ensemble source, Weights weights, int most)
    {
        if (source.Count <= most)
        {
            source.CopyTo(Particles);
            weights.CopyTo(Weights);
            return;
        }

        Span<int> chosen = stackalloc int[most];
        if (weights.AreEqual)
        {
            for (int i = 0; i < most; i++)
            {
                chosen[i] = (int)((long)i * source.Count / most);
            }
        }
        else
        {
            weights.Choose(0.5, chosen);
        }

        source.CopyTo(Particles, chosen);
        Weights.SetEqual(most);
    }
}
