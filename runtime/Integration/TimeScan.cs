using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Finds jumps and pulses in values of the time whose formula is out of sight, by sampling them. It sees whatever lasts 1% of the
/// interval, and samples more finely for as long as what it finds is that short.
/// </summary>
internal static class TimeScan
{
    private const int FewestGaps = 128, MostGaps = 32_768, Refinement = 4;

    // Signals that even the finest samples cannot follow get at least this many steps.
    private const int FewestSteps = 64;

    // A smooth signal misses the cubic through its neighbours by less than this share of its range, and by much the same everywhere.
    private const double Resolved = 1e-3, StandsOut = 30;

    /// <summary>Values that depend on the time.</summary>
    public interface ISignals
    {
        int Count { get; }

        void Sample(double time, Span<double> values);
    }

    /// <summary>Enters a stop at each jump, and on both sides of anything else that is abrupt.</summary>
    public static void Enter(ISignals signals, double from, double to, Timetable timetable)
    {
        int known = timetable.Count;
        for (int gaps = FewestGaps; !TryEnter(signals, from, to, gaps, timetable); gaps *= Refinement)
        {
            if (gaps == MostGaps)
            {
                timetable.LimitStep(Math.Abs(to - from) / FewestSteps);
                return;
            }

            timetable.KeepFirst(known);
        }
    }

    // Returns false if finer samples may find more.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryEnter(ISignals signals, double from, double to, int gaps, Timetable timetable)
    {
        int points = gaps + 1, count = signals.Count;
        using var scratch = new Scratch(points * (count + 4));
        var memory = new Carver(scratch.Span);
        Span<double> times = memory.Take(points), table = memory.Take(points * count);
        Span<double> signal = memory.Take(points), misses = memory.Take(points), sorted = memory.Take(points);
        table.Clear();
        for (int i = 0; i < points; i++)
        {
            // Shrinking gaps keep a periodic input from falling between all samples.
            double share = (double)i / gaps;
            times[i] = i == gaps ? to : from + ((to - from) * share * (1.2137 - (0.2137 * share)));
            signals.Sample(times[i], table.Slice(i * count, count));
        }

        double tick = Math.BitIncrement(Math.Max(Math.Abs(from), Math.Abs(to))) - Math.Max(Math.Abs(from), Math.Abs(to));
        bool isResolved = true;
        for (int column = 0; column < count && Math.Abs(to - from) > 16 * gaps * tick; column++)
        {
            (double least, double most) = Extract(table, column, signal);
            double rounding = (1e-13 * Math.Max(most, -least)) + (64 * (most - least) * tick / Math.Abs(to - from));
            if (!(most - least > rounding) || Misses(times, signal, misses) <= rounding)
            {
                continue;
            }

            misses.CopyTo(sorted);
            sorted.Sort();
            double usual = sorted[points / 2];
            double threshold = Math.Min(StandsOut * usual, Resolved * (most - least)) + rounding;
            isResolved &= usual <= (Resolved * (most - least)) + rounding
                && new Signal(signals, column, times, signal).EnterRough(misses, threshold, timetable);
        }

        return isResolved;
    }

    private static (double Least, double Most) Extract(ReadOnlySpan<double> table, int column, Span<double> signal)
    {
        int count = table.Length / signal.Length;
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (int i = 0; i < signal.Length; i++)
        {
            signal[i] = double.IsFinite(table[(i * count) + column]) ? table[(i * count) + column] : 0;
            least = double.MinNative(least, signal[i]);
            most = double.MaxNative(most, signal[i]);
        }

        return (least, most);
    }

    // How far each sample is from the cubic through its four nearest neighbours, by the fourth divided difference. Returns the most.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Misses(ReadOnlySpan<double> times, ReadOnlySpan<double> signal, Span<double> misses)
    {
        double gap = (times[^1] - times[0]) / (times.Length - 1), largest = 0;
        signal.CopyTo(misses);
        for (int order = 1; order <= 4; order++)
        {
            for (int i = 0; i + order < times.Length; i++)
            {
                misses[i] = (misses[i + 1] - misses[i]) * gap / (times[i + order] - times[i]);
            }
        }

        for (int i = times.Length - 1; i >= 0; i--)
        {
            misses[i] = 4 * Math.Abs(misses[Math.Clamp(i - 2, 0, times.Length - 5)]);
            largest = double.MaxNative(largest, misses[i]);
        }

        misses[1] = misses[0] = misses[2];
        return largest;
    }

    /// <summary>One signal with its samples.</summary>
    private readonly ref struct Signal(ISignals signals, int column, ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        private readonly ReadOnlySpan<double> times = times;
        private readonly ReadOnlySpan<double> values = values;

        /// <summary>Enters the stops of each gap between two samples that miss. Returns false if two jumps were close together.</summary>
        public bool EnterRough(ReadOnlySpan<double> misses, double threshold, Timetable timetable)
        {
            bool areApart = true;
            for (int gap = 0, lastJump = int.MinValue; gap + 1 < times.Length; gap++)
            {
                if (Math.Min(misses[gap], misses[gap + 1]) <= threshold)
                {
                    continue;
                }

                timetable.Add(Stop.Smooth(times[gap + 1]));
                if (Jump(gap, threshold) is { } jump)
                {
                    timetable.Add(jump);
                    areApart &= gap > lastJump + 2;
                    lastJump = gap;
                }
            }

            return areApart;
        }

        private double Slope(int gap)
        {
            int own = Math.Clamp(gap, 0, times.Length - 2);
            return (values[own + 1] - values[own]) / (times[own + 1] - times[own]);
        }

        // Halves the gap towards the greater departure from the trend, for as long as that does not shrink.
        private Stop? Jump(int gap, double threshold)
        {
            Span<double> slopes = [Slope(gap - 2), Slope(gap - 1), Slope(gap), Slope(gap + 1), Slope(gap + 2)];
            slopes.Sort();
            using var row = new Scratch(signals.Count);
            (double Time, double Value) before = (times[gap], values[gap]), after = (times[gap + 1], values[gap + 1]);
            double trend = slopes[2], least = Math.Max(threshold, 0.01 * Departure(before, after, trend));
            while (Departure(before, after, trend) > least)
            {
                double time = before.Time + ((after.Time - before.Time) / 2);
                if (time == before.Time || time == after.Time)
                {
                    return new Stop(Rounder(before.Time, after.Time), before.Time, after.Time);
                }

                row.Span.Clear();
                signals.Sample(time, row.Span);
                (double Time, double Value) middle = (time, row.Span[column]);
                (Departure(before, middle, trend) > Departure(middle, after, trend) ? ref after : ref before) = middle;
            }

            return null;
        }

        private static double Departure((double Time, double Value) a, (double Time, double Value) b, double trend) =>
            Math.Abs(b.Value - a.Value - (trend * (b.Time - a.Time)));

        // Of two neighbouring doubles, the even one is likelier to be the time that the user wrote.
        private static double Rounder(double a, double b) => (BitConverter.DoubleToInt64Bits(a) & 1) == 0 ? a : b;
    }
}
