namespace DaruffGen;

/// <summary>One time at which an event occurs on a trajectory.</summary>
public sealed class Occurrence
{
    private readonly Launch launch;
    private readonly double[] start;
    private readonly Arrival arrival;
    private (TaylorMap Time, TaylorMap State)? maps;

    internal Occurrence(Launch launch, double[] start, Arrival arrival)
    {
        this.launch = launch;
        this.start = start;
        this.arrival = arrival;
    }

    /// <summary>The name of the event's method.</summary>
    public string Name => arrival.Event.Name;

    /// <summary>When it occurs.</summary>
    public double Time => arrival.Point[^1];

    /// <summary>The state at that time.</summary>
    public ReadOnlySpan<double> State => arrival.Point.AsSpan(..^1);

    /// <summary>Whether the event's value was rising or falling.</summary>
    public EventDirection Direction => arrival.Direction;

    private (TaylorMap Time, TaylorMap State) Maps => maps ??= new EventExpansion(launch, arrival, start).Expand();

    /// <summary>The time of the occurrence, as one polynomial in the deviation from the start of the trajectory.</summary>
    /// <exception cref="ExpansionException">The event's value only grazes zero, or jumps across it.</exception>
    /// <exception cref="InvalidOperationException">The model's parameters have changed.</exception>
    public TaylorMap TimeMap() => Maps.Time;

    /// <summary>The state in which each deviation from the start meets the event, at a time of its own: a Poincaré map.</summary>
    /// <exception cref="ExpansionException">The event's value only grazes zero, or jumps across it.</exception>
    /// <exception cref="InvalidOperationException">The model's parameters have changed.</exception>
    public TaylorMap StateMap() => Maps.State;

    /// <summary>The name and the time, the same in any culture.</summary>
    public override string ToString() => FormattableString.Invariant($"{Name} at time {Time}");
}
