namespace DaruffGen;

/// <summary>
/// Marks the process noise, <c>void Q(NoiseMatrix q)</c> or <c>void Q(ReadOnlySpan&lt;double&gt; x, NoiseMatrix q)</c>, with an
/// optional <c>double</c> for the time. It writes the spectral density: covariance per unit of time. After the state, the matrix
/// may also be a zeroed <c>Span&lt;double&gt;</c>, row after row. The method is called as it is, so any C# may stand in it.
/// </summary>
/// <remarks>
/// With discrete dynamics it writes the covariance added by one step, and takes the time and step as the dynamics do.
/// </remarks>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ProcessNoiseAttribute : Attribute;
