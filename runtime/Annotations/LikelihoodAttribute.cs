namespace DaruffGen;

/// <summary>
/// Marks a sensor of any noise, <c>double L(ReadOnlySpan&lt;double&gt; x, ReadOnlySpan&lt;double&gt; y)</c>, which returns the
/// logarithm of the density of the reading y, given the state x. An optional <c>double</c> parameter receives the time.
/// Generates <c>NameSensor()</c>, which makes the sensor that a particle filter is updated with.
/// </summary>
/// <remarks>Terms without x may be left out, at the price of the same offset in the log-likelihood of an update.</remarks>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LikelihoodAttribute : Attribute
{
    /// <summary>The length of a reading; 1 if it is not given.</summary>
    public int Values { get; set; } = 1;
}
