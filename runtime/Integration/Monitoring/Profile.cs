namespace DaruffGen;

/// <summary>One monitor along a stretch: its samples, and between them its turning points where those may matter.</summary>
internal sealed class Profile
{
    private const double Golden = 0.381966011250105;

    private readonly double[] fractions = new double[Fractions.Length];
    private readonly double[] values = new double[Fractions.Length];
    private double[] row = [];
    private IMonitors? source;
    private int monitor;

    /// <summary>Where monitors are sampled. The pairs at the ends give slopes, and the uneven spacing keeps symmetry from hiding a bend.</summary>
    public static ReadOnlySpan<double> Fractions => [0, 1e-6, 0.09, 0.21, 0.34, 0.4615, 0.61, 0.76, 0.9, 1 - 1e-6, 1];

    public static int Count => Fractions.Length;

    public double this[int point] => values[point];

    public double FractionOf(int point) => fractions[point];

    /// <summary>Whether a column of such a table as <see cref="Read"/> takes has no trough, and is nowhere negative.</summary>
    public static bool IsPlain(ReadOnlySpan<double> table, int width, int column)
    {
        int next = column + width, end = Count * width;
        while (next < end && table[next] >= table[next - width])
        {
            next += width;
        }

        while (next < end && table[next] < table[next - width])
        {
            next += width;
        }

        return next >= end && table[column] >= 0 && table[next - width] >= 0;
    }

    /// <summary>Takes one column of a table that has a row for each of the <see cref="Fractions"/>.</summary>
    public void Read(IMonitors monitors, ReadOnlySpan<double> table, int column)
    {
        source = monitors;
        monitor = column;
        int width = monitors.Kinds.Length;
        row = row.Length < width ? new double[width] : row;
        Fractions.CopyTo(fractions);
        for (int point = 0; point < Count; point++)
        {
            values[point] = table[(point * width) + column];
        }
    }

    /// <summary>Whether sign · value is less at an inner point than on both sides.</summary>
    public bool IsTrough(int point, double sign) =>
        point > 0 && point < Count - 1 && sign * values[point] < sign * values[point - 1] && sign * values[point] <= sign * values[point + 1];

    /// <summary>Moves a trough to its bottom, by golden sections.</summary>
    /// <param name="point">The trough.</param>
    /// <param name="sign">−1 for a crest.</param>
    /// <param name="slack">A change of value that does not matter, beyond a small share of the value itself.</param>
    public void Deepen(int point, double sign, double slack)
    {
        (double At, double Value) left = (fractions[point - 1], sign * values[point - 1]);
        (double At, double Value) least = (fractions[point], sign * values[point]);
        (double At, double Value) right = (fractions[point + 1], sign * values[point + 1]);
        for (int turn = 0; right.At - left.At > 1e-14; turn++)
        {
            // Three equal values show a flat bottom only if they lie apart. Two of them may be on one flank, and the third on the other.
            bool isBalanced = Math.Min(least.At - left.At, right.At - least.At) > 0.2 * (right.At - left.At);
            bool isFlat = !(Math.Max(left.Value, right.Value) - least.Value > slack + (0.05 * Math.Abs(least.Value)));
            if (turn >= 4 && isBalanced && isFlat)
            {
                break;
            }

            bool onRight = right.At - least.At > least.At - left.At;
            double at = least.At + (Golden * ((onRight ? right.At : left.At) - least.At));
            (double At, double Value) trial = (at, sign * ValueAt(at));
            if (trial.Value < least.Value)
            {
                (onRight ? ref left : ref right) = least;
                least = trial;
            }
            else
            {
                (onRight ? ref right : ref left) = trial;
            }
        }

        fractions[point] = least.At;
        values[point] = sign * least.Value;
    }

    /// <summary>A fraction just past where the value reaches a level, between a point and the one before it.</summary>
    /// <param name="point">A point that is past the level.</param>
    /// <param name="level">The level.</param>
    /// <param name="slack">How far past it the value may be.</param>
    public double Reach(int point, double level, double slack)
    {
        double sign = values[point] < level ? 1 : -1;
        (double At, double Value) before = (fractions[point - 1], sign * (values[point - 1] - level));
        (double At, double Value) past = (fractions[point], sign * (values[point] - level));
        (double At, double Value) older = before, newer = past;
        bool mayTouch = source!.MayStopAtZero && level == 0 && before.Value > 0;
        double lastMove = double.PositiveInfinity;
        for (int turn = 1; turn < 400; turn++)
        {
            double width = past.At - before.At;
            double least = (4e-16 * past.At) + 1e-22;
            if (width <= least || past.Value > -slack)
            {
                break;
            }

            // The secant through the last two samples, while that closes in. The chord of the bracket follows each halving.
            double at = newer.At + ((older.At - newer.At) * (newer.Value + (slack / 2)) / (newer.Value - older.Value));
            bool closesIn = at >= before.At && at <= past.At && Math.Abs(at - newer.At) < 0.5 * lastMove;
            at = closesIn ? Math.Clamp(at, before.At + (least / 2), past.At - (least / 2)) : before.At + (width / 2);
            lastMove = closesIn ? Math.Abs(at - newer.At) : width;
            double value = sign * (ValueAt(at) - level);
            if (value == 0 && mayTouch)
            {
                return at;
            }

            (value < 0 ? ref past : ref before) = (at, value);
            older = closesIn ? newer : value < 0 ? before : past;
            newer = (at, value);
        }

        return past.At;
    }

    private double ValueAt(double fraction)
    {
        source!.Sample(fraction, row);
        return row[monitor];
    }
}
