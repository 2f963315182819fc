using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A piece of dynamics for which the generator has written <see cref="Pieces"/>.</summary>
internal sealed class UnrolledPiece(Pieces pieces, TimedUniforms uniforms) : TimedPiece(uniforms)
{
    // A point, and then the modes.
    private readonly double[] inputs = new double[pieces.Monitors.Inputs];
    private readonly double[] otherModes = new double[pieces.Modes];
    private readonly double[] outputs = new double[pieces.Held?.Outputs ?? 0];
    private readonly double[] temporaries =
        new double[new[] { pieces.Monitors, pieces.Choice, pieces.Held, pieces.Slopes }.Max(kernel => kernel?.Temporaries ?? 0)];

    private AlignedBuffer memory = new(0);

    public override int Margins { get; } = pieces.Margins;

    public override ReadOnlySpan<MonitorKind> Kinds => pieces.Kinds;

    private Span<double> Modes => inputs.AsSpan(Size);

    public override Piece Twin() => new UnrolledPiece(pieces, Uniforms);

    public override void Choose(ReadOnlySpan<double> point) => pieces.Choice?.Evaluate(Uniforms.At(point[Size - 1]), point, Modes, temporaries);

    public override bool Contains(ReadOnlySpan<double> point)
    {
        pieces.Choice?.Evaluate(Uniforms.At(point[Size - 1]), point, otherModes, temporaries);
        return Modes.SequenceEqual(otherModes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Monitor(ReadOnlySpan<double> point, Span<double> values)
    {
        Vectors.CopyShort(point[..Size], inputs);
        pieces.Monitors.Evaluate(Uniforms.At(point[Size - 1]), inputs, values, temporaries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void EvaluateAt(double time, Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins)
    {
        int length = arithmetic.Length;
        using var scratch = length == 1 ? default : new Scratch(outputs.Length * length);
        Span<double> results = length == 1 ? outputs : scratch.Span;
        RunAt(time, pieces.Held!, arithmetic, point, results);
        Vectors.CopyShort(results[..rates.Length], rates);
        Vectors.CopyShort(results.Slice(rates.Length, margins.Length), margins);
    }

    protected override void SlopesAt(
        double time, Arithmetic arithmetic, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> slopes)
    {
        int half = Size * arithmetic.Length;
        using var both = new Scratch(stackalloc double[Scratch.OnStack(2 * half)], 2 * half);
        point[..half].CopyTo(both.Span);
        direction[..half].CopyTo(both.Span[half..]);
        RunAt(time, pieces.Slopes!, arithmetic, both.Span, slopes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunAt(double time, Kernel kernel, Arithmetic arithmetic, ReadOnlySpan<double> x, Span<double> y)
    {
        Span<double> u = Uniforms.At(time);
        Vectors.CopyShort(Modes, u);
        if (arithmetic.Algebra is not { } algebra)
        {
            kernel.Evaluate(u, x, y, temporaries);
            return;
        }

        int needed = Workspace.Size(kernel.Slots, algebra);
        memory = memory.Span.Length < needed ? new AlignedBuffer(needed) : memory;
        var workspace = new Workspace(kernel.Slots, algebra, memory.Span, constantInputs: true);
        for (int i = 0; i < kernel.Inputs; i++)
        {
            arithmetic.At(x, i).CopyTo(workspace.Slot(i));
        }

        kernel.Expand(u, in workspace, temporaries);
        for (int i = 0; i < kernel.Outputs; i++)
        {
            workspace.Slot(kernel.Inputs + i).CopyTo(arithmetic.At(y, i));
        }
    }
}
