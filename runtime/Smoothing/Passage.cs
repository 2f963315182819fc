namespace DaruffGen;

/// <summary>The way from one estimate of a filter to the next, a prediction or a reset, and what smoothing has found at its two ends.</summary>
/// <param name="start">The filter's estimate at the start.</param>
/// <param name="to">The time at the end.</param>
/// <param name="call">The call that it is, or is a part of.</param>
/// <param name="readings">The calls whose readings made that estimate from the end of the passage before.</param>
internal sealed class Passage(Waypoint start, double to, PastCall call, PastCall[] readings)
{
    public Waypoint Start => start;

    public double From => start.Time;

    public double To => to;

    public PastCall Call => call;

    public PastCall[] Readings => readings;

    /// <summary>The filter's estimate before those readings.</summary>
    public Waypoint Origin => readings.Length > 0 ? readings[0].Before! : start;

    /// <summary>The Gaussian that stood for the filter's estimate.</summary>
    public Belief Prior { get; set; } = start.Moments;

    /// <summary>The smoothed moments at the start.</summary>
    public Belief Smoothed { get; set; } = start.Moments;

    /// <summary>The two ends of each sampled path, if the passage was smoothed by samples.</summary>
    public (Ensemble Starts, Ensemble Ends)? Paths { get; set; }

    public static Passage[] Of(IReadOnlyList<PastCall> calls)
    {
        List<Passage> passages = [];
        List<PastCall> readings = [];
        foreach (PastCall call in calls)
        {
            Waypoint[] path = call.Reset is null ? call.Motion?.Path ?? [] : [call.Before!];
            for (int part = 0; part < path.Length; part++)
            {
                passages.Add(new Passage(path[part], part + 1 < path.Length ? path[part + 1].Time : call.To, call, [.. readings]));
                readings.Clear();
            }

            if (call is { Reading: not null, Before: not null })
            {
                readings.Add(call);
            }
        }

        return [.. passages];
    }
}
