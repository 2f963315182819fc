namespace DaruffGen;

/// <summary>What the correction knows of an estimate beyond its particles.</summary>
internal sealed class Shape(int states)
{
    /// <summary>The bend, in σ, that a Gaussian may take between two updates before it has to be tested.</summary>
    public const double LargestBend = 0.1;

    // The same over many updates. Their bends seldom all point one way, and the test could not see much less.
    private const double LargestTotalBend = 0.3;

    /// <summary>Whether the correction holds the cloud: it may be far from Gaussian, and its weights unequal.</summary>
    public bool IsCurved { get; set; }

    /// <summary>How far dynamics and sensors have bent the cloud, in σ, since it was last known to be Gaussian.</summary>
    public double UntestedBend { get; set; }

    /// <summary>The factor by which common ancestors raise the variance of an average over the particles.</summary>
    public double Inefficiency { get; set; } = 1;

    /// <summary>Whether the last prediction's noise was wide enough, in every direction, to part the copies of a particle.</summary>
    public bool IsBlurred { get; set; }

    /// <summary>
    /// Whether noise that differs between particles has been added since the last reading. What the next one tells of that noise
    /// is too faint for any test, but adds up.
    /// </summary>
    public bool HasUnevenNoise { get; set; }

    public Window Window { get; } = new(states);

    public HiddenSpread Hidden { get; } = new(states);

    public SamplingError Error { get; } = new(states);

    public bool MayBeCurved => IsCurved || Window.Bend > LargestBend || UntestedBend > LargestTotalBend;

    public void AddBend(double bend)
    {
        UntestedBend += bend;
        Window.Bend += bend;
    }

    /// <summary>Starts anew, but for the sampling error, with a cloud of equal weights that is taken to be a Gaussian of the given moments until it is tested.</summary>
    public void Reset(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, double untestedBend)
    {
        IsCurved = IsBlurred = HasUnevenNoise = false;
        UntestedBend = untestedBend;
        Inefficiency = 1;
        Hidden.Clear();
        Hidden.Involved.Clear();
        Window.OpenAt(mean, covariance);
    }

    /// <summary>How many independent particles a cloud of these weights is worth.</summary>
    public double Worth(Weights weights) => weights.Count / (Inefficiency + weights.Count / weights.Effective - 1);

    public void CopyTo(Shape other)
    {
        other.IsCurved = IsCurved;
        other.IsBlurred = IsBlurred;
        other.HasUnevenNoise = HasUnevenNoise;
        other.UntestedBend = UntestedBend;
        other.Inefficiency = Inefficiency;
        Window.CopyTo(other.Window);
        Hidden.CopyTo(other.Hidden);
        Error.CopyTo(other.Error);
    }

    public void Transfer(Archive archive, int particles)
    {
        IsCurved = archive.Flag(IsCurved);
        IsBlurred = archive.Flag(IsBlurred);
        HasUnevenNoise = archive.Flag(HasUnevenNoise);
        UntestedBend = archive.Number(UntestedBend);
        Inefficiency = archive.Number(Inefficiency);
        Hidden.Transfer(archive);
        Error.Transfer(archive);
        Window.Transfer(archive, particles);
    }
}
