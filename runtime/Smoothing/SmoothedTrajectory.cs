namespace DaruffGen;

/// <summary>
/// The state at any time of a filter's history, given all its measurements, earlier and later. It does not change when the filter goes on.
/// It serves one thread at a time.
/// </summary>
public sealed class SmoothedTrajectory
{
    private readonly Passage[] passages;
    private readonly double[] starts;
    private readonly Belief last;
    private readonly double[] lastCovariance;
    private readonly PastDynamics dynamics;
    private readonly ISmoother smoother;
    private (double Time, Belief Moments)? latest;

    internal SmoothedTrajectory(Ledger ledger, Waypoint present, double[] covariance, PastDynamics dynamics, ISmoother smoother)
    {
        this.dynamics = dynamics;
        this.smoother = smoother;
        passages = Passage.Of(ledger.Calls);
        starts = [.. passages.Select(passage => passage.From)];
        last = present.Moments;
        lastCovariance = covariance;
        From = ledger.Start(present.Time);
        To = present.Time;
        Times = [.. ledger.Calls.Select(call => call.From).Append(To).Where(time => time >= From).Distinct()];
        smoother.Run(passages, present);
    }

    /// <summary>The earliest time that it covers.</summary>
    public double From { get; }

    /// <summary>The latest: the filter's time when it was made.</summary>
    public double To { get; }

    /// <summary>The times at which the filter stood, in order. Any other time costs a prediction.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The mean at a time from <see cref="From"/> to <see cref="To"/>.</summary>
    public double[] MeanAt(double time) => [.. At(time).Mean];

    /// <summary>The covariance there, row after row.</summary>
    public double[] CovarianceAt(double time) => time == To ? [.. lastCovariance] : At(time).Covariance();

    /// <summary>The standard deviation of one state there.</summary>
    public double SigmaAt(double time, int state) => At(time).Sigma(Require.InRange(state, 0, last.Mean.Length - 1));

    private Belief At(double time)
    {
        if (!(time >= From && time <= To))
        {
            throw new ArgumentOutOfRangeException(
                nameof(time), FormattableString.Invariant($"The time {time} is outside the History that was smoothed, from {From} to {To}."));
        }

        if (latest?.Time != time)
        {
            latest = (time, time == To ? last : Find(time));
        }

        return latest.Value.Moments;
    }

    private Belief Find(double time)
    {
        // The last passage that starts by then, which comes after any reset at that time.
        int found = Array.BinarySearch(starts, time);
        int index = found >= 0 ? found : ~found - 1;
        while (index + 1 < passages.Length && starts[index + 1] == time)
        {
            index++;
        }

        Passage passage = passages[index];
        if (time == passage.From)
        {
            return passage.Smoothed;
        }

        dynamics.Release();
        dynamics.Choose(passage);
        return dynamics.CanCut(passage) ? smoother.Within(passage, time, index + 1 < passages.Length ? passages[index + 1].Smoothed : last) : passage.Smoothed;
    }
}
