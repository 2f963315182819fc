using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Counts whether Taylor's method covers the rest of a course with less work than Runge-Kutta, and at which order. Work is in cycles
/// of a processor with four lanes, whatever the machine has, so that the vector width changes results only by rounding.
/// </summary>
/// <param name="recurrence">Gives the size of the dynamics.</param>
/// <param name="seriesWeight">How many vectors of particles the system's series costs as much as.</param>
/// <param name="rateWeight">The same for an evaluation of its rates.</param>
/// <param name="pointVectors">The vectors in its point.</param>
internal readonly struct TaylorPlanner(Recurrence recurrence, double seriesWeight, double rateWeight, double pointVectors)
{
    private const int MinOrder = 8;

    // The cheapest order grows by so much for each factor of e in precision.
    private const double OrderPerFactor = 0.72;

    // With a precision P and a radius of convergence ρ, steps are ρ·P^(−1/8) long for Runge-Kutta, and this share of ρ·P^(−1/order) for a series.
    private const double Reach = 0.5;

    // A single step is planned to be able to go this much further than it has to.
    private const double Margin = 1.4;

    // Up to so many intervals from zero, the rounding of the time is like that of the steps.
    private const double LateEpoch = 50;

    /// <summary>The order at which the series is faster, or null.</summary>
    /// <seealso cref="OdeSystem.FasterStepper"/>
    public int? Order(Course course, double step, double longest, double tolerance)
    {
        // How many times larger the states are than their error. One that starts from zero is taken to move by its scale.
        double steps = course.Interval / step;
        double precision = Math.Max(course.System.Error(course.Start, course.Start, steps), 1 / OdeSystem.Portion(tolerance, steps));
        if (double.IsNaN(precision) || IsClockTooCoarse(course, step / precision))
        {
            return null;
        }

        double factors = Math.Log(Math.Clamp(precision, Math.E, 1 / OdeSystem.Rounding));
        double radius = Reach * step * Math.Exp(factors / 8);
        double needed = Math.Min(course.Left, longest);
        double enough = radius > Margin * needed ? factors / Math.Log(radius / (Margin * needed)) : double.PositiveInfinity;
        int order = (int)Math.Clamp(Math.Min(enough, (OrderPerFactor * factors) + 2), MinOrder, SeriesTable.MaxOrder);

        double length = Math.Min(needed, radius * Math.Exp(-factors / (order + 1)));
        double bySeries = AdaptiveRun.StepsFor(course.Left, length) * SeriesStepCost(order);
        double byRungeKutta = AdaptiveRun.StepsFor(course.Left, Math.Min(step, needed)) * RungeKuttaStepCost;
        return bySeries < byRungeKutta ? order : null;
    }

    // A series starts at a time that is rounded to the clock, whereas Runge-Kutta blends the rates of two ticks.
    private static bool IsClockTooCoarse(Course course, double harmless)
    {
        double farthest = Math.Max(Math.Abs(course.From), Math.Abs(course.To));
        double tick = Math.BitIncrement(farthest) - farthest;
        return course.System.ReadsTime && farthest > LateEpoch * course.Interval && tick > harmless;
    }

    private double RateCost => 40 + (rateWeight * recurrence.RateCost);

    private double RungeKuttaStepCost => 300 + (DormandPrince.Stages * (RateCost + (8 * pointVectors)));

    private double SeriesStepCost(int order)
    {
        double convolutions = recurrence.Products * order * order / 8.0;
        double others = order * (12 + recurrence.Summands + recurrence.States);
        return 300 + RateCost + (seriesWeight * (recurrence.RateCost + convolutions + others)) + (order * pointVectors);
    }
}
