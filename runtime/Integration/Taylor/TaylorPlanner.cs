using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Counts whether Taylor's method covers the rest of a course with less work than Runge-Kutta, and at which order.</summary>
/// <param name="work">The course and its system.</param>
/// <param name="recurrence">Gives the size of the dynamics.</param>
/// <param name="seriesWeight">How many vectors of particles the system's series costs as much as.</param>
internal readonly struct TaylorPlanner(Workload work, Recurrence recurrence, double seriesWeight)
{
    private const int MinOrder = 8;

    // The cheapest order grows by so much for each factor of e in precision.
    private const double OrderPerFactor = 0.72;

    // At a precision P, a step of Runge-Kutta is ρ·P^(−1/8) long, and one of a series is this share of ρ·P^(−1/order).
    private const double Reach = 0.5;

    // A single step is planned to be able to go this much further than it has to.
    private const double Margin = 1.4;

    // Up to so many intervals from zero, the rounding of the time is like that of the steps.
    private const double LateEpoch = 50;

    /// <summary>The order at which the series is faster, or null.</summary>
    public int? Order()
    {
        double precision = work.Precision();
        if (double.IsNaN(precision) || IsClockTooCoarse(work.Course, harmless: work.Step / precision))
        {
            return null;
        }

        double factors = Math.Log(Math.Clamp(precision, Math.E, 1 / OdeSystem.Rounding));
        double radius = Reach * work.Step * Math.Exp(factors / 8);
        double needed = Math.Min(work.Course.Left, work.Longest);
        double enough = radius > Margin * needed ? factors / Math.Log(radius / (Margin * needed)) : double.PositiveInfinity;
        int order = (int)Math.Clamp(Math.Min(enough, (OrderPerFactor * factors) + 2), MinOrder, SeriesTable.MaxOrder);

        double length = Math.Min(needed, radius * Math.Exp(-factors / (order + 1)));
        return AdaptiveRun.StepsFor(work.Course.Left, length) * StepCost(order) < work.RungeKuttaCost ? order : null;
    }

    // A series starts at a time that is rounded to the clock, whereas Runge-Kutta blends the rates of two ticks.
    private static bool IsClockTooCoarse(Course course, double harmless)
    {
        double farthest = Math.Max(Math.Abs(course.From), Math.Abs(course.To));
        double tick = Math.BitIncrement(farthest) - farthest;
        return course.System.ReadsTime && farthest > LateEpoch * course.Interval && tick > harmless;
    }

    private double StepCost(int order)
    {
        double convolutions = recurrence.Products * order * order / 8.0;
        double others = recurrence.RateCost + (order * (12 + recurrence.Summands + recurrence.States));
        double sumAndDefect = (order * work.PointVectors) + Workload.CallOverhead + work.RateCost;
        return Workload.StepOverhead + (seriesWeight * (convolutions + others)) + sumAndDefect;
    }
}
