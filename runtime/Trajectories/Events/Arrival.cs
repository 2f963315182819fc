namespace DaruffGen;

/// <summary>Where the value of an event has come to zero, or has ceased to be a number.</summary>
/// <param name="Event">The event.</param>
/// <param name="Direction">Rising or falling.</param>
/// <param name="Point">The state, and then the time.</param>
/// <param name="Elapsed">How long after the start that is, which a coarse clock does not tell.</param>
/// <param name="Value">The event's value there.</param>
/// <param name="Size">The size of the terms of the value nearby, of which its errors are a share.</param>
/// <param name="Step">The length of the steps nearby, over which the trajectory is smooth.</param>
internal sealed record Arrival(
    ModelEvent Event, EventDirection Direction, double[] Point, double Elapsed, double Value, double Size, double Step);
