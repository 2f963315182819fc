namespace DaruffGen;

/// <summary>What the density at the start of a <see cref="Window"/> is.</summary>
internal enum Anchor
{
    /// <summary>The window is closed.</summary>
    None,

    /// <summary>The filter's prior, before its angles were wrapped and its quaternions normalised.</summary>
    Prior,

    /// <summary>The Gaussian of a cloud's moments.</summary>
    Gaussian,

    /// <summary>Weighted particles, which are fitted if that is ever needed.</summary>
    Particles,

    /// <summary>A fitted mixture.</summary>
    Fitted,
}

/// <summary>
/// The last good density of the state, and all that has happened since. The posterior is that density times the likelihoods
/// on the tape, so particles can be moved without refitting a cloud, which would forget its finer curves.
/// </summary>
internal sealed class Window(int states)
{
    private readonly double[] mean = new double[states];
    private readonly double[] covariance = new double[states * states];

    public Anchor Anchor { get; private set; }

    /// <summary>The mean of a Gaussian anchor.</summary>
    public ReadOnlySpan<double> Mean => mean;

    public ReadOnlySpan<double> Covariance => covariance;

    public bool IsGaussian => Anchor is Anchor.Prior or Anchor.Gaussian;

    /// <summary>Whether each particle has its <see cref="Origins"/> and <see cref="Scores"/>. Those of a Gaussian anchor are drawn when needed.</summary>
    public bool HasOrigins { get; private set; }

    /// <summary>The anchor's density, once there are origins in its coordinates.</summary>
    public Density Density => field ??= new Density(states);

    /// <summary>Where each particle was at the start: in the coordinates of <see cref="Density"/>, or as a state while that is not fitted.</summary>
    public Cloud Origins { get; } = new(states);

    /// <summary>For each particle, the log-likelihood of the tape and that of the reading in hand.</summary>
    public Ensemble Scores { get; } = new();

    public Tape Tape { get; } = new(states);

    /// <summary>How far the predictions on the tape have bent the anchor, in σ.</summary>
    public double Bend { get; set; }

    /// <summary>The log density of the readings on the tape.</summary>
    public double LogEvidence { get; set; }

    /// <summary>Makes room for origins, once the correction has first run.</summary>
    public void Reserve(int particles)
    {
        if (Scores.Count == 0 && particles > 0)
        {
            Scores.Resize(Target.ScoreRows, particles);
            Origins.Reserve(particles);
            Density.Mixture.SetTrivial();
            Tape.Reserve();
        }
    }

    public void Close() => Open(Anchor.None);

    public void OpenAt(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, Anchor anchor = Anchor.Gaussian)
    {
        Open(anchor);
        mean.CopyTo(this.mean);
        covariance.CopyTo(this.covariance);
    }

    /// <summary>Starts anew from particles, which become their own origins.</summary>
    public void OpenAt(Cloud cloud)
    {
        Reserve(cloud.Count);
        Open(Anchor.Particles);
        cloud.CopyTo(Origins);
        MarkOrigins(Anchor.Particles);
        for (int block = 0; block < Scores.Blocks; block++)
        {
            Scores.Row(block, Target.Settled).Clear();
        }
    }

    /// <summary>Notes that the origins have been written for an anchor.</summary>
    public void MarkOrigins(Anchor anchor) => (Anchor, HasOrigins) = (anchor, true);

    /// <param name="reference">The mean before the prediction.</param>
    /// <param name="motion">Null if nothing moves.</param>
    /// <param name="noiseRoot">A square root of the process noise.</param>
    /// <param name="noiseRank">Its rank.</param>
    public void AddPrediction(ReadOnlySpan<double> reference, Propagation? motion, ReadOnlySpan<double> noiseRoot, int noiseRank)
    {
        if (Anchor != Anchor.None && !Tape.TryAddPrediction(reference, motion, noiseRoot, noiseRank))
        {
            Close();
        }
    }

    public void AddReading(ReadOnlySpan<double> reference, int number, Reading reading, double power)
    {
        if (Anchor != Anchor.None && !Tape.TryAddReading(reference, number, reading, power))
        {
            Close();
        }
    }

    public void CopyTo(Window other)
    {
        other.Reserve(Scores.Count);
        other.OpenAt(mean, covariance, Anchor);
        other.HasOrigins = HasOrigins;
        other.Bend = Bend;
        other.LogEvidence = LogEvidence;
        Tape.CopyTo(other.Tape);
        if (HasOrigins)
        {
            Origins.Particles.CopyTo(other.Origins.Particles);
            Origins.Weights.CopyTo(other.Origins.Weights);
            Scores.CopyTo(other.Scores);
            Density.CopyTo(other.Density);
        }
    }

    public void Transfer(Archive archive, int particles)
    {
        Anchor = (Anchor)archive.Count((int)Anchor, (int)Anchor.Fitted);
        HasOrigins = archive.Flag(HasOrigins);
        Bend = archive.Number(Bend);
        LogEvidence = archive.Number(LogEvidence);
        Tape.Transfer(archive);
        if (IsGaussian)
        {
            archive.Numbers(mean);
            archive.Numbers(covariance);
        }

        if (HasOrigins)
        {
            Origins.Particles.Transfer(archive, mean.Length, particles);
            Scores.Transfer(archive, Target.ScoreRows, particles);
        }

        if (Anchor == Anchor.Particles)
        {
            Origins.Weights.Transfer(archive, particles);
        }
        else if (HasOrigins)
        {
            Density.Transfer(archive);
        }
    }

    private void Open(Anchor anchor)
    {
        Anchor = anchor;
        HasOrigins = false;
        Bend = 0;
        LogEvidence = 0;
        Tape.Clear();
    }
}
