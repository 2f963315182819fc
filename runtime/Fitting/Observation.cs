namespace DaruffGen;

/// <summary>One observation of a fit, as it was when it was added.</summary>
/// <param name="Time">When it was made.</param>
/// <param name="Sensor">The user's sensor, which may have changed since.</param>
/// <param name="Method">The number of its method among the <see cref="Readings"/>.</param>
/// <param name="Reading">What <see cref="DaruffGen.Reading.Write"/> wrote.</param>
/// <param name="Noise">How its residual is weighed.</param>
internal sealed record Observation(double Time, Sensor Sensor, int Method, double[] Reading, Loss Noise)
{
    /// <summary>For a routine, the copy of the model on which it runs. The reading's ticket does not keep that alive.</summary>
    public ModelSnapshot? Owner { get; init; }

    /// <summary>For a routine, what it gave at the <see cref="ChangeProbe"/>.</summary>
    public double[]? Signature { get; init; }
}
