namespace DaruffGen;

/// <summary>Chooses the method for each step of a course. It goes by counts and never by the clock, so one input gives one result.</summary>
internal sealed class Steppers(Course course)
{
    private RungeKuttaStepper? rungeKutta;

    /// <summary>The method for the next step.</summary>
    public IStepper Current { get => field ?? RungeKutta; private set; }

    private RungeKuttaStepper RungeKutta => rungeKutta ??= new RungeKuttaStepper(course);

    /// <summary>Chooses for the start of a course.</summary>
    public void Restart() => Current = course.System.FasterStepper(course) ?? RungeKutta;

    /// <summary>Turns to the method that needs least of the system, and returns false if that is the one that has failed.</summary>
    public bool FallBack()
    {
        bool hasOther = Current != RungeKutta;
        Current = RungeKutta;
        return hasOther;
    }

    /// <summary>Is told each step that stands, after the course has moved on, and returns the length to try next.</summary>
    /// <param name="length">The length of that step.</param>
    /// <param name="wanted">What error control proposes.</param>
    public double Passed(double length, double wanted) => wanted;
}
