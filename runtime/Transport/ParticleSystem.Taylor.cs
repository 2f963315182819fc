namespace DaruffGen;

internal sealed partial class ParticleSystem
{
    private TaylorStepper? taylor;

    public override IStepper? FasterStepper(Course course, double step, double longest)
    {
        if (motion.Equations.Recurrence is not { } recurrence)
        {
            return null;
        }

        const int Groups = Batch / Workload.Lanes;
        var work = new Workload(course, step, longest, motion.Options.Tolerance, Groups * recurrence.RateCost, Groups * motion.Rows);
        if (new TaylorPlanner(work, recurrence, seriesWeight: Groups).Order() is not { } order)
        {
            return null;
        }

        taylor ??= new TaylorStepper(course, new BatchSeries(recurrence, uniforms, motion.Rows, Batch / width, width));
        return taylor.Restart(order, step);
    }
}
