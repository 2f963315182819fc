using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A piece of dynamics for which the generator has written <see cref="Pieces"/>.</summary>
internal sealed class UnrolledPiece(Pieces pieces, TimedUniforms uniforms) : Piece
{
    private readonly int size = uniforms.Dynamics.Coordinates + 1;

    // A point, and then the modes.
    private readonly double[] inputs = new double[pieces.Monitors.Inputs];
    private readonly double[] otherModes = new double[pieces.Modes];
    private readonly double[] outputs = new double[pieces.Held?.Outputs ?? 0];
    private readonly double[] temporaries =
        new double[new[] { pieces.Monitors, pieces.Choice, pieces.Held, pieces.Slopes }.Max(kernel => kernel?.Temporaries ?? 0)];

    private AlignedBuffer memory = new(0);

    public override int Margins { get; } = pieces.Margins;

    public override ReadOnlySpan<MonitorKind> Kinds => pieces.Kinds;

    private Span<double> Modes => inputs.AsSpan(size);

    public override Piece Twin() => new UnrolledPiece(pieces, uniforms);

    public override void Choose(ReadOnlySpan<double> point) => pieces.Choice?.Evaluate(uniforms.At(point[size - 1]), point, Modes, temporaries);

    public override bool Contains(ReadOnlySpan<double> point)
    {
        pieces.Choice?.Evaluate(uniforms.At(point[size - 1]), point, otherModes, temporaries);
        return Modes.SequenceEqual(otherModes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Monitor(ReadOnlySpan<double> point, Span<double> values)
    {
        point[..size].CopyTo(inputs);
        pieces.Monitors.Evaluate(uniforms.At(point[size - 1]), inputs, values, temporaries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins)
    {
        int length = arithmetic.Length;
        using var scratch = length == 1 ? default : new Scratch(outputs.Length * length);
        Span<double> results = length == 1 ? outputs : scratch.Span;
        Run(pieces.Held!, arithmetic, point[..(size * length)], results);
        results[..((size - 1) * length)].CopyTo(rates);
        results[((size - 1) * length)..].CopyTo(margins);
    }

    public override void Slopes(Arithmetic arithmetic, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> slopes)
    {
        int length = arithmetic.Length, half = size * length;
        using var both = new Scratch(stackalloc double[Scratch.OnStack(2 * half)], 2 * half);
        point[..half].CopyTo(both.Span);
        direction[..half].CopyTo(both.Span[half..]);
        Run(pieces.Slopes!, arithmetic, both.Span, slopes[..(Margins * length)]);
        double pace = direction[(size - 1) * length];
        if (uniforms.HidesTime && pace != 0)
        {
            using var change = new Scratch(outputs.Length * length);
            HiddenChange(pieces.Held!, arithmetic, point[..half], change.Span);
            Vectors.AddScaled(slopes[..(Margins * length)], pace, change.Span[((size - 1) * length)..]);
        }
    }

    // Where the time is itself a polynomial, what hidden code makes of it counts to first order.
    private void Run(Kernel kernel, Arithmetic arithmetic, ReadOnlySpan<double> x, Span<double> y)
    {
        ReadOnlySpan<double> time = arithmetic.At(x, size - 1);
        RunAt(time[0], kernel, arithmetic, x, y);
        if (!uniforms.HidesTime || Polynomials.IsConstant(time))
        {
            return;
        }

        using var scratch = new Scratch(y.Length + time.Length);
        Span<double> change = scratch.Span[..y.Length], delay = scratch.Span[y.Length..];
        time.CopyTo(delay);
        delay[0] = 0;
        HiddenChange(kernel, arithmetic, x, change);
        for (int i = 0; i < kernel.Outputs; i++)
        {
            arithmetic.AddProduct(arithmetic.At(y, i), 1, delay, arithmetic.At(change, i));
        }
    }

    private void HiddenChange(Kernel kernel, Arithmetic arithmetic, ReadOnlySpan<double> x, Span<double> change)
    {
        (double before, double after) = uniforms.Around(x[(size - 1) * arithmetic.Length]);
        using var earlier = new Scratch(change.Length);
        RunAt(before, kernel, arithmetic, x, earlier.Span);
        RunAt(after, kernel, arithmetic, x, change);
        Vectors.AddScaled(change, -1, earlier.Span);
        Vectors.Scale(change, after > before ? 1 / (after - before) : 0, change);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunAt(double time, Kernel kernel, Arithmetic arithmetic, ReadOnlySpan<double> x, Span<double> y)
    {
        Span<double> u = uniforms.At(time);
        Modes.CopyTo(u);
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
