namespace DaruffGen;

/// <summary>
/// Marks an event, <c>double G(ReadOnlySpan&lt;double&gt; x)</c>, which occurs where the value reaches zero or jumps across it.
/// An optional <c>double</c> parameter receives the time. Generates <c>NameEvent()</c>, which names the event to a propagator.
/// </summary>
/// <remarks>An event does not change the state, and filters ignore it.</remarks>
[AttributeUsage(AttributeTargets.Method)]
public sealed class EventAttribute : Attribute
{
    /// <summary>Which zeros count; all of them if it is not given.</summary>
    public EventDirection Direction { get; set; }

    /// <summary>Whether a trajectory ends at the first occurrence.</summary>
    public bool Terminal { get; set; }
}
