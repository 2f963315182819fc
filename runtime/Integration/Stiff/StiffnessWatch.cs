namespace DaruffGen;

/// <summary>
/// Decides when a course turns to the implicit method, and back. Now and then it compares the step with the fastest mode. If that may be
/// what limits the step, it tries an implicit one that is long enough to pay. A trial that fails leaves no trace in the result.
/// </summary>
internal sealed class StiffnessWatch(Course course)
{
    // The explicit steps between two looks. The gap doubles whenever a look finds nothing.
    private const int ShortestGap = 16, LongestGap = 1024;

    // The steps that a look goes by, and the implicit steps between two looks.
    private const int RecentSteps = 4;

    // A trial is this many explicit steps long. The implicit method is left when its steps are worth fewer than the second number.
    private const double TrialGain = 10, LeastGain = 3;

    // Modes that decay by less than this power of e over the whole course stay alive, and any method has to follow them.
    private const double LeastDecay = 20;

    // The reach of a step is its length times the fastest rate. Stability limits it to about 5, and a tight tolerance to less.
    private const double StiffReach = 1.5, StableReach = 5;

    // How many steps must be left for a trial at a stiff reach, and at any reach.
    private const double ManySteps = 100, VeryManySteps = 2000;

    private Jacobians? jacobians;
    private RadauStepper? radau;
    private bool hasPaid;
    private int gap;
    private int stepsToLook;
    private double explicitReach;
    private double recentStep;

    /// <summary>The implicit method while it is chosen, or else null.</summary>
    public IStepper? Implicit { get; private set; }

    public void Restart()
    {
        Implicit = null;
        hasPaid = false;
        stepsToLook = gap = ShortestGap;
    }

    /// <summary>Turns to the explicit method, and waits longer than last time before the next look.</summary>
    public void BackOff()
    {
        Implicit = null;
        WaitAgain(longer: true);
    }

    /// <inheritdoc cref="Steppers.Passed"/>
    public double Passed(double length, double wanted)
    {
        // One step may have been cut short, so a look goes by the longest of the last few.
        recentStep = stepsToLook < RecentSteps ? Math.Max(recentStep, length) : length;
        if (--stepsToLook > 0)
        {
            return wanted;
        }

        if (Implicit is not null)
        {
            ReviewImplicit();
            return wanted;
        }

        ReviewExplicit();
        return Implicit is null ? wanted : TrialGain * recentStep;
    }

    // The Jacobians are still those of the last step.
    private void ReviewImplicit()
    {
        double reach = recentStep * jacobians!.Radius(MostDamped(jacobians));
        if (reach > LeastGain * Math.Min(explicitReach, StableReach))
        {
            hasPaid = true;
            gap = ShortestGap;
            stepsToLook = RecentSteps;
            return;
        }

        Implicit = null;
        stepsToLook = gap;
    }

    private void ReviewExplicit()
    {
        if (course.System is not IStiffSystem system || !SeemsStiff(system))
        {
            // Stiffness that has gone is likely to come back, and only trials are costly.
            WaitAgain(longer: !hasPaid);
            return;
        }

        WaitAgain(longer: true);
        if (PassesTrial(system))
        {
            Implicit = radau;
            stepsToLook = RecentSteps;
        }
    }

    private void WaitAgain(bool longer) => stepsToLook = gap = longer ? Math.Min(2 * gap, LongestGap) : gap;

    private bool SeemsStiff(IStiffSystem system)
    {
        double stepsLeft = course.Left / recentStep;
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

        explicitReach = recentStep * jacobians.Radius(stiffest);
        return explicitReach > StiffReach || (stepsLeft > VeryManySteps && explicitReach * stepsLeft > ManySteps);
    }

    private bool PassesTrial(IStiffSystem system)
    {
        radau ??= new RadauStepper(course, system, jacobians!);
        course.System.Point.CopyTo(course.Start);
        radau.Restart();
        radau.Begin();
        double share = radau.Try(course.Direction * TrialGain * recentStep);
        course.Start.CopyTo(course.System.Point);
        return share <= 1;
    }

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
