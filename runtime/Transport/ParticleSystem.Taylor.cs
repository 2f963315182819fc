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

        const int Vectors = Batch / 4;
        var planner = new TaylorPlanner(recurrence, seriesWeight: Vectors, rateWeight: Vectors, pointVectors: Vectors * motion.Rows);
        if (planner.Order(course, step, longest, motion.Options.Tolerance) is not { } order)
        {
            return null;
        }

        taylor ??= new TaylorStepper(course, new BatchSeries(recurrence, uniforms, motion.Rows, Batch / width, width));
        return taylor.Restart(order, step);
    }
}
