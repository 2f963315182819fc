using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Tells from three samples that a stretch has no narrow feature. That is all that a smooth model usually pays.</summary>
internal sealed class Glance
{
    private double[] start = [];
    private double[] end = [];

    // A sample from the middle of the stretch, or from the start of the one before it.
    private double[] third = [];

    // How far along its course the last step ended, if it was calm and its leg goes on.
    private double reached = double.NaN;

    /// <summary>Looks at a stretch on its own.</summary>
    public bool IsCalm(IMonitors monitors) => IsCalm(monitors, follows: false, isShort: false);

    /// <summary>Looks at a step, which shares samples with the one before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsCalm(IMonitors monitors, Course course, IStepper stepper, double length)
    {
        if (stepper.IsCalm)
        {
            reached = double.NaN;
            return true;
        }

        bool isCalm = IsCalm(monitors, follows: course.Done == reached, stepper.HasShortSteps);
        reached = isCalm && length < course.Left ? course.Done + length : double.NaN;
        return isCalm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsCalm(IMonitors monitors, bool follows, bool isShort)
    {
        ReadOnlySpan<MonitorKind> kinds = monitors.Kinds;
        if (kinds.IsEmpty || kinds[0] == MonitorKind.Margin)
        {
            return kinds.IsEmpty;
        }

        if (start.Length < kinds.Length)
        {
            start = new double[kinds.Length];
            end = new double[kinds.Length];
            third = new double[kinds.Length];
        }

        if (follows)
        {
            (third, start, end) = (start, end, third);
        }
        else
        {
            monitors.Sample(0, start.AsSpan(0, kinds.Length));
        }

        monitors.Sample(1, end.AsSpan(0, kinds.Length));
        if (follows && isShort && AreWithinLeeway(kinds))
        {
            return true;
        }

        monitors.Sample(Profile.Fractions[Profile.Count / 2], third.AsSpan(0, kinds.Length));
        return AreWithinLeeway(kinds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreWithinLeeway(ReadOnlySpan<MonitorKind> kinds)
    {
        for (int first = 0, next = 1; first < kinds.Length; first = next++)
        {
            while (next < kinds.Length && kinds[next] == kinds[first])
            {
                next++;
            }

            if (!Leeway.Of(kinds[first]).Covers(start.AsSpan(first..next), third.AsSpan(first..next), end.AsSpan(first..next)))
            {
                return false;
            }
        }

        return true;
    }
}
