using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Finds where an event's value first leaves a zone. Zeros may come in clusters, so the scans get shorter on the way to one, and grow
/// again only gradually. All places are fractions of the step in view.
/// </summary>
internal sealed class ZoneScan(TimedKernel function, StepView view) : IMonitors
{
    // A scan that ends short of an exit covers this share of the way, and one that found nothing lets the next be this much longer.
    private const double Advance = 0.75, Growth = 3;

    // An exit is taken once the way to it is this share of its place.
    private const double Near = 1e-3;

    // A value is resolved if a cubic misses it by less than this share of its range, or of its distance from zero.
    private const double Resolved = 0.02, ShortestUnresolved = 1e-4;

    // A method whose switches are out of sight is scanned in at least this many parts, which samples each 1% of the interval.
    private const int BlindParts = 16;

    private readonly Scanner scanner = new();
    private Zone zone;
    private double start;
    private double end;

    public ReadOnlySpan<MonitorKind> Kinds => [MonitorKind.Margin, MonitorKind.Margin];

    // Uneven places, so that no symmetry hides a bend. The last is tested against the cubic through the others.
    private static ReadOnlySpan<double> Probes => [0, 0.23, 0.81, 1, 0.47];

    public void Sample(double fraction, Span<double> values) => zone.Margins(ValueAt(fraction), values);

    /// <param name="within">The zone.</param>
    /// <param name="from">Where to begin.</param>
    /// <param name="to">Where to end.</param>
    /// <param name="reach">The longest first scan. It receives the longest next one.</param>
    /// <param name="reportsGrazes">Whether to stop where the value all but leaves, and interpolation is too rough to tell.</param>
    public Finding FirstExit(Zone within, double from, double to, ref double reach, bool reportsGrazes)
    {
        zone = within;
        double longest = function.IsOpaque ? view.Course.Interval / BlindParts / view.Length : double.PositiveInfinity;
        for (start = from; start < to;)
        {
            end = Math.Min(to, Math.Max(start + Math.Min(reach, longest), Math.BitIncrement(start)));
            if (end - start > ShortestUnresolved * end && end > 1e-12 && !IsResolved())
            {
                reach = (end - start) / 2;
                continue;
            }

            Finding finding = scanner.Scan(this, precision: 0);
            double at = PlaceOf(finding.Fraction);
            if (finding.What == Found.Crossing && at - start > (Near * at) + 1e-18)
            {
                reach = Advance * (at - start);
            }
            else if (finding.What == Found.Crossing || (finding.What == Found.Graze && reportsGrazes && at is > 0.05 and < 0.95))
            {
                return finding with { Fraction = at };
            }
            else
            {
                start = finding.What == Found.Nothing ? end : Math.Max(at, Math.BitIncrement(start));
                reach = Growth * Math.Max(reach, 1e-18);
            }
        }

        return Finding.Nothing;
    }

    private double PlaceOf(double fraction) => fraction == 1 ? end : start + (fraction * (end - start));

    private double ValueAt(double fraction) => function.Value(view.At(PlaceOf(fraction)));

    private bool IsResolved()
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity, miss = 0;
        for (int i = 0; i < Probes.Length; i++)
        {
            double value = ValueAt(Probes[i]);
            least = Math.Min(least, value);
            most = Math.Max(most, value);
            miss += value * (i == Probes.Length - 1 ? -1 : CubicWeight(i));
        }

        double distance = Math.Max(0, Math.Max(least, -most));
        return !(Math.Abs(miss) > (Resolved * Math.Max(most - least, distance)) + zone.Edge);
    }

    private static double CubicWeight(int probe)
    {
        double weight = 1;
        for (int other = 0; other < Probes.Length - 1; other++)
        {
            weight *= other == probe ? 1 : (Probes[^1] - Probes[other]) / (Probes[probe] - Probes[other]);
        }

        return weight;
    }
}
