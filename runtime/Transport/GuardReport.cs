namespace DaruffGen;

/// <summary>What the guard found in one call of a <see cref="DaruffFilter"/>.</summary>
public readonly record struct GuardReport
{
    internal GuardReport(int integrated, double error) => (Integrated, Error) = (integrated, error);

    /// <summary>How many particles were integrated directly instead of mapped, over all maps of the call. Those that only confirmed a map do not count.</summary>
    public int Integrated { get; }

    /// <summary>
    /// An estimated bound on the error of the mapped particles, in standard deviations of the ensemble: the largest error in
    /// the last batches that the guard checked. NaN if the guard is off.
    /// </summary>
    public double Error { get; }
}
