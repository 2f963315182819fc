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
    public void Extend(int order, double unit)
    {
        table.Order = order;
        if (table.Width == 1)
        {
            Extend<double>(unit);
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            Extend<Vector512<double>>(unit);
        }
        else
        {
            Extend<Vector<double>>(unit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> As<T>(Span<double> values)
        where T : struct => MemoryMarshal.Cast<double, T>(values);

    // The groups take turns, so that the processor works on one while it waits for another.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend<T>(double unit)
        where T : struct
    {
        ref T rows = ref As<T>(table.Row(0, 0))[0], room = ref As<T>(Room)[0], factors = ref As<T>(memory.Span)[start.Inputs];
        nint groups = table.Groups, rowsApart = table.GroupLength / table.Width, factorsApart = start.Outputs;
        int count = start.Outputs - start.Inputs;
        for (nint k = 1; k < table.Order; k++)
        {
            double rise = unit / (k + 1);
            for (nint group = 0; group < groups; group++)
            {
                AddOrder(ref Unsafe.Add(ref rows, group * rowsApart), ref room, k, rise, ref Unsafe.Add(ref factors, group * factorsApart), count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddOrder<T>(ref T rows, ref T room, nint k, double rise, ref T f, int count)
    {
        if (typeof(T) == typeof(double))
        {
            recurrence.AddOrder(ref Unsafe.As<T, double>(ref rows), ref Unsafe.As<T, double>(ref room), k, rise, Factors<T, double>(ref f, count));
        }
        else if (typeof(T) == typeof(Vector512<double>))
        {
            ref Vector512<double> first = ref Unsafe.As<T, Vector512<double>>(ref rows), spare = ref Unsafe.As<T, Vector512<double>>(ref room);
            if (dual)
            {
                recurrence.AddOrderWithSlopes(ref first, ref spare, k, rise, Factors<T, Vector512<double>>(ref f, count));
            }
            else
            {
                recurrence.AddOrder(ref first, ref spare, k, rise, Factors<T, Vector512<double>>(ref f, count));
            }
        }
        else
        {
            ref Vector<double> first = ref Unsafe.As<T, Vector<double>>(ref rows), spare = ref Unsafe.As<T, Vector<double>>(ref room);
            if (dual)
            {
                recurrence.AddOrderWithSlopes(ref first, ref spare, k, rise, Factors<T, Vector<double>>(ref f, count));
            }
            else
            {
                recurrence.AddOrder(ref first, ref spare, k, rise, Factors<T, Vector<double>>(ref f, count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<TTo> Factors<T, TTo>(ref T first, int count) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, TTo>(ref first), count);
}
