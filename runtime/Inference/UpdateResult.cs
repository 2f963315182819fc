namespace DaruffGen;

/// <summary>
/// How well a measurement fitted the prediction, and how the update went. The fit is judged with the sensor linearised at the
/// predicted mean or, where a particle filter's correction finds that misleading, on the ensemble.
/// </summary>
public readonly ref struct UpdateResult
{
    /// <summary>
    /// y less its prediction, with angles wrapped, and NaN where y is missing or the sensor is a likelihood. It is valid until
    /// the filter's next call.
    /// </summary>
    public ReadOnlySpan<double> Innovation { get; internal init; }

    /// <summary>The normalised innovation squared; NaN for a likelihood. For a consistent filter its mean is <see cref="Components"/>.</summary>
    public double Nis { get; internal init; }

    /// <summary>The logarithm of the density of the measurement, given all earlier ones.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The number of components that were not missing.</summary>
    public int Components { get; internal init; }

    /// <summary>
    /// Whether the estimate is still the prediction, because the sensor's <see cref="Sensor.Gate"/> turned the measurement away
    /// or because no particle could have given it.
    /// </summary>
    public bool Rejected { get; internal init; }

    /// <summary>Whether the correction made the update, because the flow would have missed the posterior.</summary>
    public bool Corrected { get; internal init; }

    /// <summary>About how many independent particles the ensemble is worth after the update; zero in a filter without particles.</summary>
    public double EffectiveParticles { get; internal init; }

    /// <summary>
    /// Whether the particles could not represent the posterior, so that the estimate must not be trusted. Either too few of
    /// them count, or the measurement points to where they never were.
    /// </summary>
    public bool Exhausted { get; internal init; }

    /// <summary>Whether the noise is Student's t, so that <see cref="Nis"/> is not chi-square.</summary>
    internal bool HasHeavyTails { get; init; }

    internal bool Applies => Components > 0 && !Rejected;

    /// <summary>The result of a reading whose components are all missing.</summary>
    internal static UpdateResult Missing(Reading reading) => new() { Innovation = reading.Values };

    /// <summary>The result of a comparison, with the gate applied. The residual is given NaN where the reading has it.</summary>
    internal static UpdateResult Of(Reading reading, ReadOnlySpan<double> residual, double nis, double logLikelihood) => new()
    {
        Innovation = reading.Mask(residual),
        Nis = nis,
        LogLikelihood = logLikelihood,
        Components = reading.Components,
        Rejected = nis > reading.Gate,
        HasHeavyTails = reading.HasHeavyTails,
    };

    internal static UpdateResult Of(Innovation innovation) => Of(innovation.Reading, innovation.Residual, innovation.Nis, innovation.LogLikelihood);
}
