namespace DaruffGen.Examples;

/// <summary>The filter's belief after one measurement. <paramref name="Error"/> and <paramref name="Nees"/> need a truth.</summary>
internal sealed record AttitudeEstimate(double[] Mean, double[] Sigma, double Nis, int Components, double[]? Error, double Nees);

/// <summary>One filter on one stream of measurements.</summary>
internal sealed class AttitudeRun
{
    private readonly IFilter filter;
    private readonly Sensor sensor;
    private readonly Noise noise;

    /// <param name="settings">Which filter to run.</param>
    /// <param name="noise">The run's only source of randomness, so that every filter sees the same guess and measurements.</param>
    /// <param name="simulated">Whether to start from a random guess rather than from the paper's initial state.</param>
    /// <param name="threads">Zero is all cores, or one for the plain ODE filter.</param>
    public AttitudeRun(AttitudeSettings settings, Noise noise, bool simulated, int threads)
    {
        this.noise = noise;
        bool plain = settings.Filter == FilterKind.Ode;
        FilterOptions options = (settings.Paper ? FilterOptions.Paper : FilterOptions.Default) with
        {
            Particles = settings.Particles,
            Seed = noise.NextSeed(),
            Threads = plain && threads == 0 ? 1 : threads,
            Vectorize = !plain,
        };

        var model = new AttitudeModel();
        ReadOnlySpan<double> mean = simulated ? AttitudeCase.Guess(noise, settings.PriorScale) : AttitudeCase.Start;
        double[] covariance = Covariance.FromSigmas(AttitudeCase.PriorSigmas(settings.PriorScale));
        sensor = AttitudeCase.SensorOf(model);
        filter = settings.Filter == FilterKind.Da ? new DaruffFilter(model, mean, covariance, options) : new OdeFlowFilter(model, mean, covariance, options);
    }

    public StepTimer Timer { get; } = new();

    public IEnumerable<AttitudeSample> Simulate() => AttitudeCase.Simulate(noise);

    public AttitudeEstimate Step(AttitudeSample sample)
    {
        Timer.Start();
        UpdateResult result = filter.Step(sample.Time, sensor, sample.Measurement);
        Timer.Stop();

        double[] mean = filter.Mean.ToArray();
        double[] sigma = [.. Enumerable.Range(0, mean.Length).Select(filter.Sigma)];
        double[]? error = sample.Truth?.Zip(mean, (truth, estimate) => truth - estimate).ToArray();
        return new AttitudeEstimate(mean, sigma, result.Nis, result.Components, error, error is null ? double.NaN : Statistics.Nees(error, filter.Covariance));
    }
}
