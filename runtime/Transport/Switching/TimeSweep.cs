using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Finds the switches and narrow features that depend on the time alone, and enters them as stops.</summary>
internal sealed class TimeSweep : IMonitors
{
    private const int MostStretches = 20_000_000;

    private readonly TimedUniforms uniforms;
    private readonly Piece piece;
    private readonly Scanner scanner = new();
    private readonly double[] point;
    private double[] offsets = [];
    private double[] values = [];
    private double start;
    private double end;

    private TimeSweep(Piece piece, TimedUniforms uniforms)
    {
        this.piece = piece;
        this.uniforms = uniforms;
        point = new double[uniforms.Dynamics.Coordinates + 1];
    }

    public ReadOnlySpan<MonitorKind> Kinds => piece.Kinds;

    /// <summary>The sweeps of unrolled dynamics: of their graph, and of the routine that shows what they call with the time.</summary>
    public static IEnumerable<TimeSweep> Of(Equations? dynamics)
    {
        if (dynamics?.TimePieces is { } pieces)
        {
            var uniforms = new TimedUniforms(dynamics);
            yield return new TimeSweep(new UnrolledPiece(pieces, uniforms), uniforms);
        }

        if (dynamics is { Timed: not null, Motion: not RoutineKernel })
        {
            var uniforms = TimedUniforms.OfRoutine(dynamics);
            yield return new TimeSweep(new RoutinePiece(uniforms), uniforms);
        }
    }

    public void Sample(double fraction, Span<double> values)
    {
        piece.Monitor(At(TimeAt(fraction)), values);
        Vectors.AddScaled(values[..piece.Margins], 1, offsets);
    }

    /// <summary>Enters the stops, with the state held as it is at the start.</summary>
    public void Enter(ReadOnlySpan<double> state, ReadOnlySpan<double> prepared, double from, double to, Timetable timetable)
    {
        Matrices.MultiplyTransposed(uniforms.Dynamics.Forms, state, state.Length, point);
        uniforms.Begin(prepared, from, to);
        StartAt(from, to);
        bool isFeature = false;
        for (int stretches = 0; start != to; stretches++)
        {
            if (stretches == MostStretches)
            {
                throw new ArithmeticException($"{Propagation.Describe(from, to)} failed: the dynamics switch too often in time to be followed.");
            }

            Finding finding = scanner.Scan(this, precision: 0);
            double time = finding.What == Found.Crossing ? TimeAt(finding.Fraction) : finding.What == Found.Feature ? Cut(finding) : end;
            if (finding.What == Found.Feature && time != end)
            {
                isFeature = Kinds[finding.Monitor] != MonitorKind.Phase;
                end = time;
                continue;
            }

            if (finding.What == Found.Crossing)
            {
                time = EnterSwitch(time, finding.Monitor, to, timetable);
            }
            else if (piece.Margins > 0 && !piece.Contains(At(time)))
            {
                time = EnterSwitch(time, LeastMargin(time), to, timetable);
            }
            else if (isFeature)
            {
                timetable.Add(Stop.Smooth(time));
            }

            isFeature = false;
            StartAt(time, to);
        }
    }

    private double TimeAt(double fraction) => fraction == 1 ? end : uniforms.Within(start + (fraction * (end - start)));

    // The clock cannot show a stretch of less than a few ticks.
    private double Cut(Finding feature)
    {
        double least = 4 * LastDigit.Of(start) / Math.Abs(end - start);
        return TimeAt(Math.Min(1, Math.Max(feature.Fraction, least)));
    }

    private double[] At(double time)
    {
        point[^1] = time;
        return point;
    }

    private void StartAt(double time, double to)
    {
        start = time;
        end = to;
        piece.Choose(At(time));
        if (values.Length < Kinds.Length)
        {
            values = new double[Kinds.Length];
            offsets = new double[Kinds.Length];
        }

        piece.Monitor(point, values);
        for (int i = 0; i < piece.Margins; i++)
        {
            offsets[i] = values[i] < 0 ? -values[i] : 0;
        }
    }

    // A margin rounds otherwise than its comparison, so the model itself is asked for the two doubles between which it switches.
    private double EnterSwitch(double near, int margin, double to, Timetable timetable)
    {
        double tick = Math.Max(LastDigit.Of(near), 1e-17 * Math.Abs(end - start));
        double gap = Math.CopySign(tick, to - start);
        double after = near;
        for (int tries = 0; piece.Contains(At(after)); tries++)
        {
            if (after == to || tries == 12)
            {
                return after;
            }

            after = uniforms.Within(near + (gap * (1 << tries)));
        }

        double before = after;
        for (; before != start && !piece.Contains(At(before)); gap *= 2)
        {
            before = Math.Abs(gap) < Math.Abs(after - start) ? after - gap : start;
        }

        for (double middle = Halfway(before, after); middle != before && middle != after; middle = Halfway(before, after))
        {
            (piece.Contains(At(middle)) ? ref before : ref after) = middle;
        }

        timetable.Add(new Stop(Distance(before, margin) <= Distance(after, margin) ? before : after, before, after));
        return after;
    }

    // A switch exactly at the end of a stretch leaves its margin at zero.
    private int LeastMargin(double time)
    {
        piece.Monitor(At(time), values);
        int least = 0;
        for (int i = 1; i < piece.Margins; i++)
        {
            least = values[i] < values[least] ? i : least;
        }

        return least;
    }

    private static double Halfway(double a, double b) => a + ((b - a) / 2);

    private double Distance(double time, int margin)
    {
        piece.Monitor(At(time), values);
        return Math.Abs(values[margin]);
    }
}
