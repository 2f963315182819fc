using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Tells when a state is thrown back and forth across a zero of a divisor, so that the steps get nowhere.</summary>
internal sealed class Rattle
{
    /// <summary>Says why such an integration was given up.</summary>
    public const string Cause =
        "the state is drawn to a zero of a divisor, where the rates jump. For dry friction, divide states by their norm, and guard that " +
        "with an if; or divide by the larger of the norm and a small speed";

    // So many steps are cut at a divisor, within this share of the way so far.
    private const int MostCuts = 1000;
    private const double Standstill = 1e-6;

    private double since;
    private int cuts;

    /// <summary>Is told what a scan has found, and returns whether there is no point in going on.</summary>
    public bool IsEndless(Finding finding, IMonitors monitors, Course course)
    {
        if (finding.What != Found.Feature || monitors.Kinds[finding.Monitor] != MonitorKind.Divisor)
        {
            return false;
        }

        if (Math.Abs(course.Done - since) > Standstill * course.Done)
        {
            since = course.Done;
            cuts = 0;
        }

        return ++cuts > MostCuts;
    }

    public void Forget() => cuts = 0;
}
