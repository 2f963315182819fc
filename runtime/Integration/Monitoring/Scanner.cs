using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Finds switches and narrow features along a stretch, however short they are. The monitors are the smooth values from which those
/// are made, so a few samples show where to look closer.
/// </summary>
internal sealed class Scanner
{
    // A margin that comes this close to zero, as a share of its range, may cross it within the error of interpolation.
    private const double Grazing = 1e-3;

    // A stretch that is cut gets this share of the leeway, so that it passes the next scan.
    private const double Room = 0.7;

    private readonly Glance glance = new();
    private const double Steep = 1e6;

    private readonly Profile profile = new();
    private readonly List<double> troughs = [];
    private double[] table = [];

    /// <summary>The fractions at which some margin was least, in the last scan.</summary>
    public IReadOnlyList<double> Troughs => troughs;

    /// <summary>The values in the last scan that had margins, with a row for each of <see cref="Profile.Fractions"/>.</summary>
    public ReadOnlySpan<double> Samples => table;

    /// <param name="monitors">What to scan.</param>
    /// <param name="precision">How far past zero a crossing may be placed, as a share of the margin's range.</param>
    public Finding Scan(IMonitors monitors, double precision)
    {
        troughs.Clear();
        return glance.IsCalm(monitors) ? Finding.Nothing : Search(monitors, precision);
    }

    /// <summary>The same for each step of a course in turn, which takes fewer samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Finding Scan(IMonitors monitors, double precision, Course course, IStepper stepper, double step)
    {
        troughs.Clear();
        return glance.IsCalm(monitors, course, stepper, Math.Abs(step)) ? Finding.Nothing : Search(monitors, precision);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Finding Search(IMonitors monitors, double precision)
    {
        ReadOnlySpan<MonitorKind> kinds = monitors.Kinds;
        table = table.Length < Profile.Count * kinds.Length ? new double[Profile.Count * kinds.Length] : table;
        for (int point = 0; point < Profile.Count; point++)
        {
            monitors.Sample(Profile.Fractions[point], table.AsSpan(point * kinds.Length, kinds.Length));
        }

        // Until the features are resolved, the samples of the margins that they drive mean little.
        Finding first = Finding.Nothing;
        int margins = kinds.LastIndexOf(MonitorKind.Margin) + 1;
        for (int i = margins; i < kinds.Length; i++)
        {
            first = first.OrEarlier(Feature(monitors, i));
        }

        for (int i = 0; i < margins && first.What != Found.Feature; i++)
        {
            first = Profile.IsPlain(table, kinds.Length, i) ? first : first.OrEarlier(Crossing(monitors, i, precision, first.Fraction));
        }

        return first;
    }

    private (double Least, double Most) Read(IMonitors monitors, int monitor)
    {
        profile.Read(monitors, table, monitor);
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (int point = 0; point < Profile.Count; point++)
        {
            least = profile[point] < least ? profile[point] : least;
            most = profile[point] > most ? profile[point] : most;
        }

        return (least, most);
    }

    private Finding Crossing(IMonitors monitors, int margin, double precision, double horizon)
    {
        (double least, double most) = Read(monitors, margin);
        Finding graze = Finding.Nothing;
        for (int point = 0; point < Profile.Count && profile.FractionOf(Math.Max(0, point - 1)) <= horizon; point++)
        {
            if (profile[point] >= 0 && profile.IsTrough(point, 1))
            {
                if (profile[point] < 4 * (most - least))
                {
                    profile.Deepen(point, 1, 0);
                }

                double at = profile.FractionOf(point);
                bool isClose = profile[point] >= 0 && profile[point] < Grazing * (most - least) && at is > 0.05 and < 0.95;
                graze = isClose ? graze.OrEarlier(new Finding(Found.Graze, at, margin)) : graze;
                troughs.Add(at);
            }

            if (profile[point] < 0)
            {
                return graze.OrEarlier(new Finding(Found.Crossing, point == 0 ? 0 : profile.Reach(point, 0, precision * Math.Min(most, -profile[point])), margin));
            }
        }

        return graze;
    }

    private Finding Feature(IMonitors monitors, int monitor)
    {
        MonitorKind kind = monitors.Kinds[monitor];
        (double least, double most) = Read(monitors, monitor);
        double cut = Leeway.Of(kind).Covers(least, most) ? 1
            : kind != MonitorKind.Divisor ? EndOfLeeway(Leeway.Of(kind))
            : least >= 0 || most <= 0 ? FlankOfDip(least >= 0 ? 1 : -1)
            : 1;
        return cut < 1 ? new Finding(Found.Feature, cut, monitor) : Finding.Nothing;
    }

    // Where the value has travelled as far within its zone as one step may take it.
    private double EndOfLeeway(Leeway leeway)
    {
        // A value that falls away this steeply from an end may pass its whole zone between the two samples there.
        int last = Profile.Count - 1;
        if (Math.Abs(profile[2]) > Steep * (Math.Abs(profile[0]) + leeway.Zone))
        {
            return profile.FractionOf(2);
        }

        if (Math.Abs(profile[last - 2]) > Steep * (Math.Abs(profile[last]) + leeway.Zone))
        {
            return profile.FractionOf(last - 2);
        }

        for (int point = 1; point < Profile.Count && double.IsFinite(leeway.Zone); point++)
        {
            double towardsZone = Math.Sign(double.IsNaN(profile[point]) ? 0 : profile[point]);
            if (profile.IsTrough(point, towardsZone))
            {
                profile.Deepen(point, towardsZone, 1);
            }
        }

        double travelled = 0, level = 0;
        int passing = 0;
        for (int point = 1; point < Profile.Count; point++)
        {
            double from = Math.Clamp(profile[point - 1], -leeway.Zone, leeway.Zone);
            double change = Math.Clamp(profile[point], -leeway.Zone, leeway.Zone) - from;
            if (passing == 0 && travelled + Math.Abs(change) > Room * leeway.Change)
            {
                passing = point;
                level = from + Math.CopySign((Room * leeway.Change) - travelled, change);
            }

            travelled += double.IsFinite(change) ? Math.Abs(change) : 0;
        }

        return travelled > leeway.Change && passing > 0 ? profile.Reach(passing, level, 0.1 * leeway.Change) : 1;
    }

    // A step that ends on the far flank of a dip shows the feature to error control.
    private double FlankOfDip(double sign)
    {
        for (int point = 1; point < Profile.Count - 1; point++)
        {
            if (!profile.IsTrough(point, sign))
            {
                continue;
            }

            profile.Deepen(point, sign, 0);
            double bottom = sign * profile[point];
            int flank = point + 1;
            while (flank < Profile.Count && !(sign * profile[flank] > 3 * bottom))
            {
                flank++;
            }

            if (flank < Profile.Count && bottom >= 0)
            {
                double level = Math.Max(2 * bottom, sign * profile[flank - 1]);
                double cut = Math.Max(profile.Reach(flank, sign * level, 0.4 * bottom), profile.FractionOf(point) * (1 + 1e-7));
                return cut < 1 - 1e-6 ? cut : 1;
            }
        }

        return 1;
    }
}
