using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Cuts the step in view at an event's own switches and narrow features, so that a few samples show what its value does.</summary>
internal sealed class SmoothStretches(TimedFunction function, TimedKernel kernel, StepView view) : IMonitors
{
    private readonly Pieces? pieces = function.Pieces;
    private readonly Scanner scanner = new();

    // A point, a spare input, and then the modes.
    private readonly double[] inputs = new double[function.Pieces?.Monitors.Inputs ?? 0];
    private readonly double[] values = new double[function.Pieces?.Kinds.Length ?? 0];
    private readonly double[] offsets = new double[function.Pieces?.Margins ?? 0];
    private readonly double[] temporaries =
        new double[Math.Max(function.Pieces?.Monitors.Temporaries ?? 0, function.Pieces?.Choice?.Temporaries ?? 0)];

    private double start;
    private double end;

    public ReadOnlySpan<MonitorKind> Kinds => pieces!.Kinds;

    public void Sample(double fraction, Span<double> values)
    {
        ReadOnlySpan<double> point = view.At(PlaceOf(fraction));
        point.CopyTo(inputs);
        pieces!.Monitors.Evaluate(kernel.Uniforms(point[^1]), inputs, values, temporaries);
        for (int i = 0; i < offsets.Length; i++)
        {
            values[i] += offsets[i];
        }
    }

    /// <summary>The end of the stretch that begins at a fraction of the step. It is later than that, and at most the given one.</summary>
    public double End(double from, double to)
    {
        start = from;
        end = to;
        if (pieces is null)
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
        if (pieces!.Choice is not { } choice)
        {
            return;
        }

        ReadOnlySpan<double> point = view.At(start);
        choice.Evaluate(kernel.Uniforms(point[^1]), point, inputs.AsSpan(point.Length + 1), temporaries);
        Array.Clear(offsets);
        Sample(0, values);
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = values[i] < 0 ? -values[i] : 0;
        }
    }
}
