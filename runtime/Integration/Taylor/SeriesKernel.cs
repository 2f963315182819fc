using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Runs the generated code of a recurrence on the groups of a table, with the number type that its width stands for.</summary>
internal sealed class SeriesKernel
{
    private readonly Recurrence recurrence;
    private readonly Kernel start;
    private readonly SeriesTable table;
    private readonly double[] uniforms;
    private readonly bool dual;

    // The outputs of the start for each group, and then the temporaries.
    private readonly AlignedBuffer memory;
    private readonly int outputLength;

    /// <summary>Prepares for lanes that are particles, or <see cref="Dual"/> numbers.</summary>
    public SeriesKernel(Recurrence recurrence, SeriesTable table, double[] uniforms, bool dual)
    {
        this.recurrence = recurrence;
        this.table = table;
        this.uniforms = uniforms;
        this.dual = dual;
        start = dual ? recurrence.Slopes : recurrence.Start;
        outputLength = start.Outputs * table.Width;
        memory = new AlignedBuffer((table.Groups * outputLength) + ((1 + Math.Max(start.Temporaries, recurrence.Products)) * table.Width));
    }

    private Span<double> Room
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => memory.Span[(table.Groups * outputLength)..];
    }

    /// <summary>Computes the factors of a group from the inputs of the start, and returns its first outputs, which are the rates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Begin(int group, Span<double> x)
    {
        Span<double> y = memory.Span.Slice(group * outputLength, outputLength);
        if (table.Width == 1)
        {
            start.Evaluate(uniforms, x, y, Room);
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            start.Evaluate(uniforms, As<Vector512<double>>(x), As<Vector512<double>>(y), As<Vector512<double>>(Room));
        }
        else
        {
            start.Evaluate(uniforms, As<Vector<double>>(x), As<Vector<double>>(y), As<Vector<double>>(Room));
        }

        return y;
    }

    /// <summary>Fills the table up to an order, once all groups have begun and hold the states of orders 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extend(int order, double unit)
    {
        table.Order = order;
        switch (IsWide: Vector512.IsHardwareAccelerated, IsDual: dual)
        {
            case var _ when table.Width == 1:
                recurrence.Extend(new SeriesMemory<double>(table, start, memory.Span), order, unit);
                break;
            case (IsWide: true, IsDual: false):
                recurrence.Extend(new SeriesMemory<Vector512<double>>(table, start, memory.Span), order, unit);
                break;
            case (IsWide: true, IsDual: true):
                recurrence.ExtendWithSlopes(new SeriesMemory<Vector512<double>>(table, start, memory.Span), order, unit);
                break;
            case (IsWide: false, IsDual: false):
                recurrence.Extend(new SeriesMemory<Vector<double>>(table, start, memory.Span), order, unit);
                break;
            case (IsWide: false, IsDual: true):
                recurrence.ExtendWithSlopes(new SeriesMemory<Vector<double>>(table, start, memory.Span), order, unit);
                break;
        }
    }

    /// <summary>Whether there are divisors and none changes by half its value up to τ. Scalars leave that to the lookout.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool KeepsDivisorsLarge(double tau)
    {
        ReadOnlySpan<int> divisors = recurrence.Divisors;
        int width = table.Width;
        bool areLarge = width > 1 && !divisors.IsEmpty;
        for (int group = 0; areLarge && group < (dual ? 1 : table.Groups); group++)
        {
            ReadOnlySpan<double> sizes = memory.Span[(((group + 1) * outputLength) - (divisors.Length * width))..];
            for (int i = 0; i < divisors.Length; i++)
            {
                for (int lane = 0; lane < (dual ? 1 : width); lane += Vector<double>.Count)
                {
                    Vector<double> change = table.MostChange(tau, group, (divisors[i] * width) + lane);
                    Vector<double> allowed = 0.5 * Vector.Abs(new Vector<double>(sizes[((i * width) + lane)..]));
                    areLarge &= dual ? change[0] < allowed[0] : Vector.LessThanAll(change, allowed);
                }
            }
        }

        return areLarge;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> As<T>(Span<double> values)
        where T : struct => MemoryMarshal.Cast<double, T>(values);
}
