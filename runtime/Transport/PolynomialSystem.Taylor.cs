using DaruffGen.CompilerServices;

namespace DaruffGen;

internal sealed partial class PolynomialSystem
{
    private TaylorStepper? taylor;
    private AdamsStepper? adams;

    // Only dynamics with a recurrence are known to be analytic, which both methods need.
    public override IStepper? FasterStepper(Course course, double step, double longest)
    {
        if (motion.Equations.Recurrence is not { } recurrence || (stretch is not null && algebra.Order == 1))
        {
            return null;
        }

        // Each operation on polynomials is a call.
        int vectors = (algebra.Length + Workload.Lanes - 1) / Workload.Lanes;
        double rateCost = recurrence.RateCost * (8 + (2 * vectors));
        var work = new Workload(course, step, longest, motion.Options.Tolerance, rateCost, vectors * motion.Rows);
        return algebra.Order == 1 ? ByTaylor(work, recurrence) : ByAdams(work);
    }

    private TaylorStepper? ByTaylor(Workload work, Recurrence recurrence)
    {
        // A vector takes the value and three slopes, at twice the work of particles.
        int groups = (motion.Rows + Workload.Lanes - 2) / (Workload.Lanes - 1);
        if (new TaylorPlanner(work, recurrence, seriesWeight: 2 * groups).Order() is not { } order)
        {
            return null;
        }

        taylor ??= new TaylorStepper(work.Course, new LinearMapSeries(recurrence, uniforms, motion.Rows, stride));
        return taylor.Restart(order, work.Step);
    }

    // From order 2 on, products of polynomials are most of the work. A series needs more of them than Runge-Kutta, and Adams fewer.
    private AdamsStepper? ByAdams(Workload work) =>
        AdamsStepper.IsFaster(work) ? (adams ??= new AdamsStepper(work.Course)).Restart(work) : null;
}
