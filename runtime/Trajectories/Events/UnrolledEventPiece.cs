using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A piece of an event that has a graph.</summary>
internal sealed class UnrolledEventPiece(Pieces pieces, TimedKernel kernel) : IEventPiece
{
    // A point, a spare input, and then the modes.
    private readonly double[] inputs = new double[pieces.Monitors.Inputs];
    private readonly double[] temporaries = new double[Math.Max(pieces.Monitors.Temporaries, pieces.Choice?.Temporaries ?? 0)];

    public int Margins => pieces.Margins;

    public ReadOnlySpan<MonitorKind> Kinds => pieces.Kinds;

    public void Choose(ReadOnlySpan<double> point) =>
        pieces.Choice?.Evaluate(kernel.Uniforms(point[^1]), point, inputs.AsSpan(point.Length + 1), temporaries);

    public void Monitor(ReadOnlySpan<double> point, Span<double> values)
    {
        point.CopyTo(inputs);
        pieces.Monitors.Evaluate(kernel.Uniforms(point[^1]), inputs, values, temporaries);
    }
}
