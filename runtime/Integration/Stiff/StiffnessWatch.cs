namespace DaruffGen;

/// <summary>
/// Decides when a course turns to the implicit method, and back. Now and then it compares the step with the fastest mode. If that may be
/// what limits the step, it tries an implicit one that is long enough to pay. A trial that fails leaves no trace in the result.
/// </summary>
internal sealed class StiffnessWatch(Course course)
{
    // The explicit steps between two looks. The gap doubles whenever a look finds nothing.
    private const int ShortestGap = 16, LongestGap = 1024;

    // The implicit steps between two looks.
    private const int ImplicitGap = 4;

    // A trial is this many explicit steps long. The implicit method is left when its steps are worth fewer than the second number.
    private const double TrialGain = 10, LeastGain = 3;

    // Modes that decay by less than this power of e over the whole course stay alive, and any method has to follow them.
    private const double LeastDecay = 20;

    // The reach of a step is its length times the fastest rate. Stability limits it to about 5, and a tight tolerance to less.
    private const double StiffReach = 1.5, FaintReach = 0.1;

    // How many steps must be left for a trial at either reach.
    private const double ManySteps = 100, VeryManySteps = 2000;

    private Jacobians? jacobians;
    private RadauStepper? radau;
    private int gap;
    private int stepsToLook;
    private double explicitReach;
    private double longestStep;

    /// <summary>The implicit method while it is chosen, or else null.</summary>
    public IStepper? Implicit { get; private set; }

    public void Restart()
    {
        Implicit = null;
        stepsToLook = gap = ShortestGap;
    }

    /// <summary>Turns to the explicit method, and waits longer than last time before the next look.</summary>
    public void BackOff()
    {
        Implicit = null;
        stepsToLook = gap = Math.Min(2 * gap, LongestGap);
    }

    /// <inheritdoc cref="Steppers.Passed"/>
    public double Passed(double length, double wanted)
    {
        longestStep = stepsToLook > ImplicitGap ? 0 : double.MaxNative(longestStep, length);
        return --stepsToLook > 0 ? wanted : Look(wanted);
    }

    private double Look(double wanted)
    {
        double length = longestStep;
        longestStep = 0;
        if (Implicit is not null && StillPays(length))
        {
            gap = ShortestGap / 2;
            stepsToLook = ImplicitGap;
            return wanted;
        }

        if (Implicit is null && course.System is IStiffSystem system && SeemsStiff(system, length) && PassesTrial(system, length))
        {
            Implicit = radau;
            stepsToLook = ImplicitGap;
            return TrialGain * length;
        }

        BackOff();
        return wanted;
    }

    private bool SeemsStiff(IStiffSystem system, double length)
    {
        double stepsLeft = course.Left / length;
        if (stepsLeft < ManySteps || system.Layout is not { } layout)
        {
            return false;
        }

        jacobians ??= new Jacobians(course, system, layout);
        jacobians.Differentiate(0);
        int stiffest = MostDamped(jacobians);
        if (jacobians.Damping(stiffest) * course.Interval < LeastDecay)
        {
            return false;
        }

        explicitReach = length * jacobians.Radius(stiffest);
        return explicitReach > (stepsLeft < VeryManySteps ? StiffReach : FaintReach);
    }

    private bool PassesTrial(IStiffSystem system, double length)
    {
        radau ??= new RadauStepper(course, system, jacobians!);
        course.System.Point.CopyTo(course.Start);
        radau.Restart();
        radau.Begin();
        double share = radau.Try(course.Direction * TrialGain * length);
        course.Start.CopyTo(course.System.Point);
        return share <= 1;
    }

    // The Jacobians are still those of the last step.
    private bool StillPays(double length) => length * jacobians!.Radius(MostDamped(jacobians)) > LeastGain * Math.Min(explicitReach, 5);

    private static int MostDamped(Jacobians jacobians)
    {
        int most = 0;
        for (int trajectory = 1; trajectory < jacobians.Layout.Trajectories; trajectory++)
        {
            most = jacobians.Damping(trajectory) > jacobians.Damping(most) ? trajectory : most;
        }

        return most;
    }
}
