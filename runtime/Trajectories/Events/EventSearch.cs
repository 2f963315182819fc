namespace DaruffGen;

/// <summary>Follows states one by one with their events, and turns what is found into results.</summary>
internal sealed class EventSearch(Flights flights) : IJob
{
    private readonly EventLookout?[] lookouts = new EventLookout[flights.Workers.Count];
    private (Launch Launch, Goal Goal, double[] States, Occurrence?[] Found) work;

    private int States => flights.Model.States;

    public Trajectory Follow(ReadOnlySpan<double> state, double from, double to)
    {
        var launch = new Launch(flights, state, from, to);
        var waypoints = new Waypoints(States, launch.Direction);
        waypoints.Add(from, state);
        if (from == to)
        {
            return new Trajectory(launch, waypoints, [], endedBy: null);
        }

        double[] start = state.ToArray();
        EventLookout lookout = LookoutOf(0);
        flights.Begin(state, from, to);
        lookout.Follow(state, goal: null, waypoints);
        Occurrence[] events = [.. lookout.Arrivals.Select(arrival => new Occurrence(launch, start, arrival))];
        Occurrence? endedBy = lookout.Ending is { } ending ? events[lookout.Arrivals.IndexOf(ending)] : null;
        return new Trajectory(launch, waypoints, events, endedBy);
    }

    /// <summary>The goal's occurrence for each of some states, or null where there is none.</summary>
    public Occurrence?[] Find(Goal goal, ReadOnlySpan<double> states, double from, double to)
    {
        var found = new Occurrence?[states.Length / States];
        if (from != to && found.Length > 0)
        {
            work = (new Launch(flights, states[..States], from, to), goal, states.ToArray(), found);
            flights.Begin(states, from, to);
            flights.Workers.Run(this, found.Length);
            work = default;
        }

        return found;
    }

    public void Execute(int item, int worker)
    {
        double[] start = work.States[(item * States)..((item + 1) * States)];
        EventLookout lookout = LookoutOf(worker);
        lookout.Follow(start, work.Goal, waypoints: null);
        work.Found[item] = lookout.Arrivals is [var arrival] ? new Occurrence(work.Launch, start, arrival) : null;
    }

    private EventLookout LookoutOf(int worker) => lookouts[worker] ??= new EventLookout(flights.Motion, flights.Events);
}
