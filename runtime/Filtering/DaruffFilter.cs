namespace DaruffGen;

/// <summary>
/// The differential algebra recursive update flow filter. It integrates the dynamics and the flow once, on polynomials,
/// and moves all particles by evaluating the resulting maps.
/// </summary>
public sealed class DaruffFilter : ParticleFlowFilter
{
    private readonly MapTransport transport;
    private readonly Guard? guard;
    private GuardReport pending;

    /// <summary>Starts from a Gaussian prior.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="mean">The prior mean.</param>
    /// <param name="covariance">The prior covariance, row after row. It may be singular.</param>
    /// <param name="options">Null for <see cref="FilterOptions.Default"/>.</param>
    /// <param name="particles">Draws from that prior, one after another, to use instead of the filter's own. They set the particle count.</param>
    public DaruffFilter(
        IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null, ReadOnlySpan<double> particles = default)
        : base(model, mean, covariance, options, particles)
    {
        transport = new MapTransport(States, Workers);
        guard = Options.GuardTolerance is { } tolerance ? new Guard(States, ParticleCount, tolerance, Direct, Moments) : null;
        Begin();
        End();
    }

    /// <summary>What the guard found in the last call.</summary>
    public GuardReport Guard { get; private set; }

    private protected override void Begin() => pending = new GuardReport(0, guard is null ? double.NaN : 0);

    private protected override void End() => Guard = pending;

    private protected override bool Move(Motion motion, Estimate from, Estimate next, Span<double> missing)
    {
        PolynomialSystem system = Motions.Polynomials(motion);
        guard?.Suspects.Begin(system.Map, from.Particles!, motion.Centre);
        if (system.Expand(guard?.Suspects.Branches) is { } error)
        {
            MoveWithoutMap(motion, from, next, missing, error);
            return false;
        }

        WriteMissing(motion, system, missing);
        if (guard is null)
        {
            transport.Move(system.Map, from.Particles!, next.Particles!);
            return false;
        }

        guard.Suspects.Branches.Flush();
        transport.Move(system.Map, from.Particles!, next.Particles!, motion, guard.Suspects.Scores);
        Report(guard.Correct(motion, next, missing));
        return true;
    }

    // Algorithm 1 of the paper. No particle moves before the flow, so its covariance comes from the transition polynomial.
    private protected override Estimate Stepped(double time, Sensor sensor, ReadOnlySpan<double> measurement, Innovation innovation, out UpdateResult result)
    {
        if (!Options.CombineMaps || guard is not null || Model.ProcessNoise is not null || Model.Dynamics is null || time == Time)
        {
            return base.Stepped(time, sensor, measurement, innovation, out result);
        }

        Estimate next = Spare().After(Current, time);
        Motions.Chain.Reset(Mean);
        Motions.Append(Motions.Propagation(Mean, Covariance, Time, time));
        Motions.Chain.End(Covariance, next.Mean, next.Covariance);
        result = innovation.Compare(sensor, measurement, time, next.Mean, next.Covariance);
        using var missing = new Scratch(States * States);
        if (result.Applies)
        {
            Flow flow = Motions.Flow(sensor, innovation, next.Mean, next.Covariance);
            Motions.Append(flow);
            WriteMissing(flow, Motions.Polynomials(flow), missing.Span);
        }

        transport.Move(Motions.Chain.ToStateMap(), Current.Particles!, next.Particles!);
        Settle(next, measured: false, result.Applies && Options.Diffusion == Diffusion.Random ? missing.Span : default);
        return next;
    }

    private void WriteMissing(Motion motion, PolynomialSystem system, Span<double> missing)
    {
        if (motion is Flow flow && (Options.Diffusion == Diffusion.Random || (Options.Diffusion == Diffusion.None && guard is not null)))
        {
            flow.MissingSpread(system.End, missing);
        }
    }

    // The centre may sit on a point without an expansion, such as a kink, that no particle touches.
    private void MoveWithoutMap(Motion motion, Estimate from, Estimate next, Span<double> missing, ArithmeticException error)
    {
        if (guard is null)
        {
            throw error;
        }

        try
        {
            MoveDirectly(motion, from, next, missing);
        }
        catch (ArithmeticException) when (error is ExpansionException)
        {
            throw error;
        }

        Report(new GuardReport(ParticleCount, 0));
    }

    private void Report(GuardReport report) => pending = new GuardReport(pending.Integrated + report.Integrated, Math.Max(pending.Error, report.Error));
}
