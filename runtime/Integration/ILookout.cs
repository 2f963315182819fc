namespace DaruffGen;

/// <summary>What becomes of a step whose error is small enough.</summary>
internal enum Verdict
{
    /// <summary>It stands, up to the fraction.</summary>
    Keep,

    /// <summary>It is taken again, and no further than the fraction.</summary>
    Shorten,

    /// <summary>The integration ends without it.</summary>
    Abandon,
}

/// <summary>A verdict on a step, and the fraction of the step at which it applies.</summary>
internal readonly record struct Sighting(Verdict Verdict, double Fraction)
{
    public static Sighting Clear => new(Verdict.Keep, 1);
}

/// <summary>Looks inside each step for what error control cannot see.</summary>
internal interface ILookout
{
    /// <summary>The longest that the next step may be.</summary>
    double LongestStep { get; }

    /// <summary>Whether the rates have switches, at which a value may start from rest.</summary>
    bool HasSwitches => false;

    /// <summary>Whether the state is held on a switch, so that the model's own Jacobian is not that of the rates.</summary>
    bool IsSliding => false;

    /// <summary>Is called at the start of the course and after each of its stops, with the system's point there.</summary>
    void Begin(Course course);

    /// <summary>Is told that error control has refused a step.</summary>
    void Refused()
    {
    }

    /// <summary>Judges the step that the stepper has just tried.</summary>
    Sighting Review(IStepper stepper, double step);

    /// <summary>Is called when the course and the point have moved to the end of what was kept. It may change the point.</summary>
    void Arrive();
}

/// <summary>Is shown each step that stands. One that is also a lookout stands in for the system's own, and has to ask that too.</summary>
internal interface IStepObserver
{
    /// <summary>Is called before the course moves on, with the end of what was kept in the system's point.</summary>
    /// <returns>False to end the integration there.</returns>
    bool Passed(Course course, IStepper stepper, double step, double fraction);
}
