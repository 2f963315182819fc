namespace DaruffGen;

/// <summary>
/// What is known of the rest of a course when a faster method is chosen. Costs are in cycles of a processor with four lanes, whatever
/// the machine has, so that the vector width changes results only by rounding.
/// </summary>
/// <param name="Course">Its start is also in the system's point.</param>
/// <param name="Step">The length that Runge-Kutta would try next.</param>
/// <param name="Longest">The longest step that any method may take.</param>
/// <param name="Tolerance">For the whole course, as a share of the system's scales.</param>
/// <param name="RateCost">Of one evaluation of the rates.</param>
/// <param name="PointVectors">The length of the point in vectors.</param>
internal readonly record struct Workload(Course Course, double Step, double Longest, double Tolerance, double RateCost, double PointVectors)
{
    public const int Lanes = 4;

    /// <summary>The cost of choosing and judging a step, and of a call of the rates.</summary>
    public const double StepOverhead = 300, CallOverhead = 40;

    public double RungeKuttaStepCost => StepOverhead + (DormandPrince.Stages * (CallOverhead + RateCost + (8 * PointVectors)));

    public double RungeKuttaCost => AdaptiveRun.StepsFor(Course.Left, Math.Min(Step, Longest)) * RungeKuttaStepCost;

    /// <summary>The states over the error of a step. One that starts from zero is taken to move by its scale.</summary>
    public double Precision()
    {
        double steps = Course.Interval / Step;
        return Math.Max(Course.System.Error(Course.Start, Course.Start, steps), 1 / OdeSystem.Portion(Tolerance, steps));
    }
}
