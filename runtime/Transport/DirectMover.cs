namespace DaruffGen;

/// <summary>Integrates every particle.</summary>
internal sealed class DirectMover(EnsembleTools tools) : IMover
{
    public DirectTransport Transport { get; } = new(tools.Workers);

    public void Move(Motion motion, Ensemble source, Cloud target)
    {
        Transport.Move(motion, source, target.Particles);
        if (motion.NeedsCentre)
        {
            using var end = new Scratch(motion.Rows);
            Transport.SystemOf(motion).MoveCentre(end.Span);
            motion.Arrive(end.Span);
        }

        tools.Moments.Measure(target);
    }
}
