namespace DaruffGen;

/// <summary>
/// Marks the process noise, <c>void Q(ReadOnlySpan&lt;double&gt; x, Span&lt;double&gt; q)</c>, with an optional
/// <c>double</c> for the time. It receives a state and a zeroed row-major square matrix, and writes the
/// spectral density: covariance per unit of time. The method is called as it is, so any C# may stand in it.
/// </summary>
/// <remarks>
/// With discrete dynamics it writes the covariance added by one step, and takes the time and step as the dynamics do.
/// </remarks>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ProcessNoiseAttribute : Attribute;
