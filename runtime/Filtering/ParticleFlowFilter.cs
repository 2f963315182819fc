namespace DaruffGen;

/// <summary>
/// A filter whose estimate is an ensemble of equally weighted particles. An update moves each along the flow
/// x′ = P·Hᵀ·R⁻¹·(y − h(x)), P′ = −P·Hᵀ·R⁻¹·H·P (Servadio, arXiv:2505.01598). It cannot be derived from elsewhere.
/// </summary>
public abstract class ParticleFlowFilter : RecursiveFilter
{
    // Keeps an ensemble within one array.
    private const long MaxValues = 1_000_000_000;

    private const double MaxNoiseError = 0.05;
    private const int MaxHalvings = 10;

    private readonly GaussianNoise noise;
    private readonly Manifold manifold;
    private readonly LinearizedDynamics? processNoise;
    private readonly double[] missing;

    private protected ParticleFlowFilter(
        IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options, ReadOnlySpan<double> particles)
        : base(model, mean, covariance, options ?? FilterOptions.Default, CountOf(mean.Length, options ?? FilterOptions.Default, particles))
    {
        (Workers, Motions, missing) = (new Workers(Options.Threads), new Motions(Model, Options), new double[States * States]);
        (Moments, Direct, noise, manifold) = (new Moments(States, Workers), new DirectTransport(Workers), new GaussianNoise(States, Workers), new Manifold(Model, Workers));
        processNoise = Model.ProcessNoise is null ? null : new LinearizedDynamics(Model, Options) { OnlyForNoise = true };
        if (particles.IsEmpty)
        {
            Prior.Draw(Current.Particles!, mean, Current.Covariance, Options.Seed, noise, Moments);
        }

        for (int p = 0; p < particles.Length / States; p++)
        {
            Current.Particles!.Set(p, particles[(p * States)..]);
        }

        Gather(Current);
    }

    /// <summary>The size of the ensemble.</summary>
    public int ParticleCount => Current.Particles!.Count;

    private protected Workers Workers { get; }

    private protected Motions Motions { get; }

    private protected Moments Moments { get; }

    private protected DirectTransport Direct { get; }

    /// <summary>Copies the particles, one after another, into <see cref="ParticleCount"/> × <see cref="IFilter.States"/> values.</summary>
    public void CopyParticlesTo(Span<double> particles)
    {
        Vectors.RequireLength(particles, ParticleCount * States, nameof(particles));
        for (int p = 0; p < ParticleCount; p++)
        {
            Current.Particles!.Get(p, particles[(p * States)..]);
        }
    }

    /// <summary>Moves the particles, and returns whether it also measured their moments.</summary>
    /// <param name="motion">What moves them.</param>
    /// <param name="from">The particles before.</param>
    /// <param name="next">Receives them.</param>
    /// <param name="missing">
    /// The covariance that the moved particles lack: the process noise, or zero for a flow until this call writes it.
    /// </param>
    private protected abstract bool Move(Motion motion, Estimate from, Estimate next, Span<double> missing);

    private protected sealed override void Propagate(Estimate from, Estimate next)
    {
        Array.Clear(missing);
        if (processNoise is not null)
        {
            next.Time = GatherNoise(processNoise, from, next.Time);
            processNoise.Noise.CopyTo(missing);
        }

        bool measured = false;
        if (Motions.Propagation(from.Mean, from.Covariance, from.Time, next.Time) is { } motion)
        {
            measured = Move(motion, from, next, missing);
        }
        else
        {
            from.Particles!.CopyTo(next.Particles!);
        }

        Settle(next, measured, processNoise is null ? default : missing);
    }

    private protected sealed override void Correct(Estimate from, Estimate next, Sensor sensor, Innovation innovation)
    {
        Array.Clear(missing);
        bool measured = Move(Motions.Flow(sensor, innovation, from.Mean, from.Covariance), from, next, missing);
        Settle(next, measured, Options.Diffusion == Diffusion.Random ? missing : default);
    }

    private protected void MoveDirectly(Motion motion, Estimate from, Estimate next, Span<double> missing)
    {
        Direct.Move(motion, from.Particles!, next.Particles!);
        if (motion is Flow flow && Options.Diffusion == Diffusion.Random)
        {
            using var end = new Scratch(flow.Rows);
            Direct.SystemOf(flow).MoveCentre(end.Span);
            flow.MissingSpread(end.Span, missing);
        }
    }

    /// <summary>Adds noise of the given covariance, if any, and brings the moments up to date.</summary>
    private protected void Settle(Estimate next, bool measured, ReadOnlySpan<double> covariance)
    {
        if (!covariance.IsEmpty)
        {
            noise.Add(next.Particles!, covariance, next.Seed, ++next.Draws);
        }

        if (!measured || !covariance.IsEmpty)
        {
            Moments.Measure(next.Particles!, next.Mean, next.Covariance);
        }

        Gather(next);
    }

    private static int CountOf(int states, FilterOptions options, ReadOnlySpan<double> particles)
    {
        int count = particles.IsEmpty || states == 0 ? options.Particles : particles.Length / states;
        if (!particles.IsEmpty && states > 0 && (count < 2 || count > FilterOptions.MaxParticles || particles.Length % states != 0))
        {
            throw new ArgumentException(
                $"'{nameof(particles)}' has {particles.Length} values, but must hold from 2 to {FilterOptions.MaxParticles} particles of {states} states.", nameof(particles));
        }

        Vectors.RequireFinite(particles, particles.Length, nameof(particles));
        return (long)count * states <= MaxValues ? count : throw new ArgumentException($"{count} particles of {states} states are more than {MaxValues} values.");
    }

    // Noise is gathered through the dynamics linearised at the mean, so the interval is halved until that is good enough.
    private double GatherNoise(LinearizedDynamics dynamics, Estimate from, double time)
    {
        for (int halvings = 0; ; halvings++)
        {
            dynamics.Propagate(from, time);
            double middle = from.Time + (time - from.Time) / 2;
            if (Model.Discrete || halvings == MaxHalvings || middle == from.Time || dynamics.NoiseError(time) <= MaxNoiseError)
            {
                return time;
            }

            time = middle;
        }
    }

    private void Gather(Estimate estimate)
    {
        if (!manifold.IsFlat)
        {
            manifold.Gather(estimate.Particles!, estimate.Mean, estimate.Covariance);
            Moments.Measure(estimate.Particles!, estimate.Mean, estimate.Covariance);
            manifold.Recentre(estimate.Particles!, estimate.Mean);
        }
    }
}
