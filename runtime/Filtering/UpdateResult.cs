namespace DaruffGen;

/// <summary>How well a measurement fitted the prediction, judged with the sensor linearised at the predicted mean.</summary>
public readonly ref struct UpdateResult
{
    /// <summary>y − h(mean), with angles wrapped, and NaN where y is missing. It is valid until the filter's next call.</summary>
    public ReadOnlySpan<double> Innovation { get; internal init; }

    /// <summary>The normalised innovation squared. For a consistent filter its mean is <see cref="Components"/>.</summary>
    public double Nis { get; internal init; }

    /// <summary>The logarithm of the Gaussian density of the innovation.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The number of components that were not missing.</summary>
    public int Components { get; internal init; }

    /// <summary>Whether the sensor's <see cref="Sensor.Gate"/> turned the measurement away, so that the estimate is the prediction.</summary>
    public bool Rejected { get; internal init; }

    internal bool Applies => Components > 0 && !Rejected;
}
