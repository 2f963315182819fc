namespace DaruffGen;

/// <summary>Expands a motion once, evaluates its map at every particle, and lets the guard integrate those that it misplaces.</summary>
internal sealed class MapMover(EnsembleTools tools, Motions motions, DirectMover direct, int particles, double? guardTolerance) : IMover
{
    private readonly MapTransport transport = new(tools.States, tools.Workers);
    private readonly Guard? guard = guardTolerance is { } tolerance ? new Guard(tools.States, particles, tolerance, direct.Transport, tools.Moments) : null;

    /// <summary>What the guard has found since <see cref="ClearReport"/>.</summary>
    public GuardReport Report { get; private set; }

    public void ClearReport() => Report = new GuardReport(0, guard is null ? double.NaN : 0);

    public void Integrate(Motion motion, Ensemble source, Cloud target)
    {
        direct.Move(motion, source, target);
        Add(new GuardReport(particles, 0));
    }

    public void Move(Motion motion, Ensemble source, Cloud target)
    {
        PolynomialSystem system = motions.Polynomials(motion);
        guard?.Suspects.Begin(system.Map, source, motion.Centre);
        if (system.Expand(guard?.Suspects.Branches) is { } error)
        {
            MoveWithoutMap(motion, source, target, error);
            return;
        }

        motion.Arrive(system.End);
        if (guard is null)
        {
            transport.Move(system.Map, source, target.Particles);
            tools.Moments.Measure(target);
            return;
        }

        guard.Suspects.Branches.Flush();
        transport.Move(system.Map, source, target.Particles, motion, guard.Suspects.Scores);
        Add(guard.Correct(motion, target));
    }

    // The centre may sit on a point without an expansion, such as a kink, that no particle touches.
    private void MoveWithoutMap(Motion motion, Ensemble source, Cloud target, ArithmeticException error)
    {
        if (guard is null)
        {
            throw error;
        }

        try
        {
            Integrate(motion, source, target);
        }
        catch (ArithmeticException) when (error is ExpansionException)
        {
            throw error;
        }
    }

    private void Add(GuardReport report) => Report = new GuardReport(Report.Integrated + report.Integrated, Math.Max(Report.Error, report.Error));
}
