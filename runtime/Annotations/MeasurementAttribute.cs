namespace DaruffGen;

/// <summary>
/// Marks a sensor model, <c>void H(ReadOnlySpan&lt;double&gt; x, Span&lt;double&gt; y)</c> or
/// <c>double H(ReadOnlySpan&lt;double&gt; x)</c>. An optional <c>double</c> parameter receives the time.
/// Generates <c>NameSensor(noise)</c>, which makes the sensor that a filter is updated with.
/// </summary>
/// <remarks>
/// Further parameters, such as a landmark, are given with each reading, and <c>NameSensor</c> then makes a <c>SensorFamily</c>.
/// Beside them the time is named <c>time</c> or <c>t</c>.
/// </remarks>
[AttributeUsage(AttributeTargets.Method)]
public sealed class MeasurementAttribute : Attribute
{
    /// <summary>The length of the measurement. Needed when it leaves in a span.</summary>
    public int Outputs { get; set; }

    /// <summary>The indices of the components that are angles in radians.</summary>
    public int[] Angles { get; set; } = [];

    /// <summary>The first index of each run of four components that is a unit quaternion, so that q and −q agree.</summary>
    public int[] Quaternions { get; set; } = [];
}
