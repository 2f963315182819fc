namespace DaruffGen.Examples;

/// <summary>Where an update took the particles.</summary>
internal sealed record RangeResult((double X, double Y)[] Particles, GuardReport Guard, double Milliseconds)
{
    /// <summary>Whether the correction said that the particles could not represent the posterior.</summary>
    public bool Exhausted { get; init; }

    public double[] DistancesTo(RangeResult other) => [.. Particles.Zip(other.Particles, (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y))];
}

/// <summary>The range update of a given ensemble, by either flow with adaptive Runge-Kutta 7/8 and the same noise draws.</summary>
internal sealed record RangeFlow((double X, double Y)[] Prior, bool Paper, bool Diffusion, ulong Seed)
{
    // Well below the order-8 map's median error, so that the distances show the map and not the integrator.
    private const double Tolerance = 1e-9;

    public int Order { get; init; } = RangeCase.MaxOrder;

    /// <summary>One thread, and no vector lanes in the ODE flow: the setting in which the paper compares times.</summary>
    public bool Plain { get; init; }

    /// <summary>None for the flow alone, as in the paper.</summary>
    public Correction Correction { get; init; } = Correction.None;

    /// <summary>The update of the same particles by the default filter, which corrects the flow.</summary>
    public RangeResult RunCorrected() =>
        (this with { Paper = false, Diffusion = true, Correction = Correction.Automatic }).Run(polynomial: true);

    /// <summary>Moves the particles up to a pseudo-time, which is the whole update with the noise variance divided by it.</summary>
    public RangeResult Run(bool polynomial, double pseudoTime = 1)
    {
        FilterOptions options = (Paper ? FilterOptions.Paper : FilterOptions.Default) with
        {
            Particles = Prior.Length,
            Seed = Seed,
            Order = Order,
            FlowSchedule = null,
            Tolerance = Tolerance,
            Diffusion = Diffusion ? DaruffGen.Diffusion.Random : DaruffGen.Diffusion.None,
            Correction = Correction,
            Threads = Plain ? 1 : 0,
            Vectorize = polynomial || !Plain,
        };

        var model = new RangeModel();
        double[] mean = [RangeCase.MeanX, 0], covariance = [1, RangeCase.Correlation, RangeCase.Correlation, 1];
        double[] particles = [.. Prior.SelectMany(point => new[] { point.X, point.Y })];
        ParticleFlowFilter filter = polynomial ? new DaruffFilter(model, mean, covariance, options, particles) : new OdeFlowFilter(model, mean, covariance, options, particles);
        Sensor sensor = model.RangeSensor([RangeCase.Sigma * RangeCase.Sigma / pseudoTime]);

        var timer = new StepTimer();
        timer.Start();
        bool exhausted = filter.Update(sensor, [RangeCase.Range]).Exhausted;
        timer.Stop();

        filter.CopyParticlesTo(particles);
        (double X, double Y)[] moved = [.. particles.Chunk(2).Select(point => (point[0], point[1]))];
        return new RangeResult(moved, (filter as DaruffFilter)?.Guard ?? default, timer.TotalMs) { Exhausted = exhausted };
    }
}
