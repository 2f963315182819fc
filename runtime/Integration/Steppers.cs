namespace DaruffGen;

/// <summary>Chooses the method for each step of a course. It goes by counts and never by the clock, so one input gives one result.</summary>
internal sealed class Steppers(Course course)
{
    private readonly StiffnessWatch watch = new(course);
    private RungeKuttaStepper? rungeKutta;
    private IStepper? faster;
    private bool hasHastened;

    /// <summary>The method for the next step.</summary>
    public IStepper Current => watch.Implicit ?? faster ?? RungeKutta;

    private RungeKuttaStepper RungeKutta => rungeKutta ??= new RungeKuttaStepper(course);

    /// <summary>Chooses for the start of a course.</summary>
    public void Restart()
    {
        faster = null;
        hasHastened = false;
        watch.Restart();
    }

    /// <summary>
    /// Is told of a refused step, and returns whether it has turned to a faster method. Only a refusal shows that a course needs
    /// several steps, so a short one pays nothing for the choice.
    /// </summary>
    /// <param name="wanted">What error control proposes.</param>
    /// <param name="longest">The longest step that any method may take.</param>
    public bool Hasten(double wanted, double longest)
    {
        if (hasHastened || Current != RungeKutta)
        {
            return false;
        }

        course.Start.CopyTo(course.System.Point);
        faster = course.System.FasterStepper(course, wanted, longest);
        return hasHastened = faster is not null;
    }

    /// <summary>Turns to the method that needs least of the system, and returns false if that is the one that has failed.</summary>
    public bool FallBack()
    {
        bool hasOther = Current != RungeKutta;
        faster = null;
        watch.BackOff();
        return hasOther;
    }

    /// <summary>Is told each step that stands, after the course has moved on, and returns the length to try next.</summary>
    /// <param name="length">The length of that step.</param>
    /// <param name="wanted">What error control proposes.</param>
    public double Passed(double length, double wanted) => watch.Passed(length, wanted);
}
