namespace DaruffGen;

/// <summary>
/// A trajectory that a <see cref="Propagator"/> has followed. It integrates again for each state or map that it is asked for, so the
/// model's parameters must stay as they were.
/// </summary>
public sealed class Trajectory
{
    private readonly Launch launch;
    private readonly Waypoints waypoints;

    internal Trajectory(Launch launch, Waypoints waypoints, Occurrence[] events, Occurrence? endedBy)
    {
        this.launch = launch;
        this.waypoints = waypoints;
        Events = events.AsReadOnly();
        EndedBy = endedBy;
    }

    /// <summary>The time of the start.</summary>
    public double StartTime => launch.From;

    /// <summary>The time that was asked for, or that of the terminal event.</summary>
    public double EndTime => EndedBy?.Time ?? launch.To;

    /// <summary>The occurrences of all the model's events, in the order in which they were met.</summary>
    public IReadOnlyList<Occurrence> Events { get; }

    /// <summary>The occurrence of a terminal event that ended it, or null.</summary>
    public Occurrence? EndedBy { get; }

    /// <summary>The state at any time of the trajectory, as accurate as that at its end. It costs about one step.</summary>
    /// <exception cref="InvalidOperationException">The model's parameters have changed.</exception>
    public double[] StateAt(double time)
    {
        RequireWithin(time);
        int last = waypoints.LastUpTo(time);
        return launch.Resume().Move(waypoints.State(last), waypoints.Time(last), time);
    }

    /// <summary>The state at any time, as polynomials in the deviation from the start. It integrates from there.</summary>
    /// <exception cref="InvalidOperationException">The model's parameters have changed.</exception>
    public TaylorMap MapAt(double time)
    {
        RequireWithin(time);
        return launch.Resume().Expand(waypoints.State(0), StartTime, time);
    }

    private void RequireWithin(double time)
    {
        if (!(time >= Math.Min(StartTime, EndTime) && time <= Math.Max(StartTime, EndTime)))
        {
            string ending = EndedBy is null ? "" : $", where the event '{EndedBy.Name}' ends it";
            FormattableString cause = $"The trajectory runs from time {StartTime} to {EndTime}{ending}, and not to {time}.";
            throw new ArgumentOutOfRangeException(nameof(time), FormattableString.Invariant(cause));
        }
    }
}
