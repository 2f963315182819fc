namespace DaruffGen;

/// <summary>
/// Marks the equations of motion, <c>void F(ReadOnlySpan&lt;double&gt; x, Span&lt;double&gt; rate)</c>.
/// An optional <c>double</c> parameter receives the time.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class DynamicsAttribute : Attribute
{
    /// <summary>
    /// Whether the method writes the next state instead of its rate. It then runs once for each prediction, and may take
    /// <c>double time</c> (or <c>t</c>), the start of the step, and <c>double step</c> (or <c>dt</c>), its length.
    /// </summary>
    public bool Discrete { get; set; }
}
