using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// What a <see cref="Recurrence"/> reads and writes. Its groups are independent, and take turns so that the processor works on one
/// while it waits for another. Sizes come from the generator and are not checked.
/// </summary>
/// <typeparam name="T">A double, or a vector of them.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct SeriesMemory<T>
    where T : struct
{
    private readonly ref T rows;
    private readonly ref T factors;
    private readonly ref T room;
    private readonly nint rowsApart;
    private readonly nint factorsApart;

    /// <param name="table">Holds the rows.</param>
    /// <param name="start">The kernel whose outputs are as many rates as it has inputs, and then the factors.</param>
    /// <param name="outputs">Those outputs for each group, and then room for temporaries.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal SeriesMemory(SeriesTable table, Kernel start, Span<double> outputs)
    {
        Span<T> numbers = MemoryMarshal.Cast<double, T>(outputs);
        Groups = table.Groups;
        rows = ref MemoryMarshal.Cast<double, T>(table.Row(0, 0))[0];
        factors = ref numbers[start.Inputs];
        room = ref numbers[table.Groups * start.Outputs];
        rowsApart = table.GroupLength / (Unsafe.SizeOf<T>() / sizeof(double));
        factorsApart = start.Outputs;
    }

    /// <summary>The number of groups.</summary>
    public nint Groups { get; }

    /// <summary>Row 0 of a group, which the others follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TRow Rows<TRow>(nint group) => ref Unsafe.As<T, TRow>(ref Unsafe.Add(ref rows, group * rowsApart));

    /// <summary>The factors of a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> Factors(nint group, int count) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref factors, group * factorsApart), count);

    /// <summary>Room for a number for each convolution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TSums Room<TSums>() => ref Unsafe.As<T, TSums>(ref room);
}
