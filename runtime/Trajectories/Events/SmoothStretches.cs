using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Cuts the step in view at an event's own switches and narrow features, so that a few samples show what its value does.</summary>
internal sealed class SmoothStretches(TimedFunction function, TimedKernel kernel, StepView view) : IMonitors
{
    private readonly Scanner scanner = new();
    private readonly IEventPiece? piece = function switch
    {
        { Pieces: { } pieces } => new UnrolledEventPiece(pieces, kernel),
        { Values: RoutineKernel values } => new RoutineEventPiece(values.Routine, kernel),
        _ => null,
    };

    private double[] offsets = [];
    private double start;
    private double end;

    public ReadOnlySpan<MonitorKind> Kinds => piece!.Kinds;

    public void Sample(double fraction, Span<double> values)
    {
        piece!.Monitor(view.At(PlaceOf(fraction)), values);
        Vectors.AddScaled(values[..piece.Margins], 1, offsets);
    }

    /// <summary>The end of the stretch that begins at a fraction of the step. It is later than that, and at most the given one.</summary>
    public double End(double from, double to)
    {
        start = from;
        end = to;
        if (piece is null)
        {
            return end;
        }

        HoldModes();
        double least = Math.Min(to, from + (1e-15 * from) + 1e-18);
        while (true)
        {
            Finding finding = scanner.Scan(this, precision: 0);
            double cut = Math.Max(least, PlaceOf(finding.Fraction));
            if (finding.What != Found.Feature || cut >= end)
            {
                return Math.Min(cut, end);
            }

            end = cut;
        }
    }

    private double PlaceOf(double fraction) => fraction == 1 ? end : start + (fraction * (end - start));

    // A margin rounds otherwise than its comparison, so one that starts below zero is lifted to it.
    private void HoldModes()
    {
        piece!.Choose(view.At(start));
        if (piece.Margins == 0)
        {
            return;
        }

        offsets = offsets.Length < Kinds.Length ? new double[Kinds.Length] : offsets;
        piece.Monitor(view.At(start), offsets);
        for (int i = 0; i < piece.Margins; i++)
        {
            offsets[i] = offsets[i] < 0 ? -offsets[i] : 0;
        }
    }
}
