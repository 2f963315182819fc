namespace DaruffGen;

internal sealed partial class PolynomialSystem
{
    private TaylorStepper? taylor;

    public override IStepper? FasterStepper(Course course, double step, double longest)
    {
        if (algebra.Order > 1 || motion.Equations.Recurrence is not { } recurrence)
        {
            return null;
        }

        // A vector takes three slopes, at twice the work of particles. Each operation on polynomials is a call.
        int vectors = (algebra.Length + 3) / 4;
        var planner = new TaylorPlanner(recurrence, 2 * ((motion.Rows + 2) / 3), rateWeight: 8 + (2 * vectors), vectors * motion.Rows);
        if (planner.Order(course, step, longest, motion.Options.Tolerance) is not { } order)
        {
            return null;
        }

        taylor ??= new TaylorStepper(course, new LinearMapSeries(recurrence, uniforms, motion.Rows, stride));
        return taylor.Restart(order, step);
    }
}
