using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>A block holds a row of <see cref="Lanes"/> particles for each quantity, so that vectors run along particles.</summary>
internal static class Block
{
    public const int Lanes = 32;

    public static int CountFor(int particles) => (particles + Lanes - 1) / Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Row(this Span<double> block, int row) => block.Slice(row * Lanes, Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Rows(this Span<double> block, int first, int count) => block.Slice(first * Lanes, count * Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> AsVectors(this Span<double> rows) => MemoryMarshal.Cast<double, Vector<double>>(rows);

    /// <summary>Each row of the result is that of the block less its offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(Span<double> block, ReadOnlySpan<double> offsets, Span<double> result)
    {
        ref double source = ref Start(block, offsets.Length), target = ref Start(result, offsets.Length);
        for (nint row = 0; row < offsets.Length; row++)
        {
            RowOperations.Shift(ref Unsafe.Add(ref target, row * Lanes), ref Unsafe.Add(ref source, row * Lanes), offsets[(int)row]);
        }
    }

    /// <summary>Each row of the result is that of the block times one row of factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> block, Span<double> factors, Span<double> result)
    {
        int rows = block.Length / Lanes;
        ref double source = ref Start(block, rows), target = ref Start(result, rows), factor = ref Start(factors, 1);
        for (nint row = 0; row < rows; row++)
        {
            RowOperations.Multiply(ref Unsafe.Add(ref target, row * Lanes), ref Unsafe.Add(ref source, row * Lanes), ref factor);
        }
    }

    /// <summary>Writes the sum of the squares of all rows to one row.</summary>
    public static void SquaredLengths(Span<double> block, Span<double> result)
    {
        result[..Lanes].Clear();
        AddSquares(block, [], result);
    }

    /// <summary>Adds the squares of the rows to one row. If weights are given, there is one for each row, and it is squared too.</summary>
    public static void AddSquares(Span<double> block, ReadOnlySpan<double> weights, Span<double> result)
    {
        int rows = weights.IsEmpty ? block.Length / Lanes : weights.Length;
        if (Vector512.IsHardwareAccelerated)
        {
            AddSquares<WideSimd>(ref Start(block, rows), rows, weights, ref Start(result, 1));
        }
        else
        {
            AddSquares<NativeSimd>(ref Start(block, rows), rows, weights, ref Start(result, 1));
        }
    }

    /// <summary>result (+)= matrix · block. The matrix has a column for each row of the block.</summary>
    public static void Transform(ReadOnlySpan<double> matrix, Span<double> block, Span<double> result, bool add = false) =>
        BlockProduct.Multiply(matrix, block.Length / Lanes, 0, block.Length / Lanes, block, result, add);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(Span<double> block, int rows) => ref MemoryMarshal.GetReference(block[..(rows * Lanes)]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSquares<T>(ref double block, int rows, ReadOnlySpan<double> weights, ref double result)
        where T : unmanaged, ISimd<T>
    {
        int w = T.Count;
        for (int lane = 0; lane < Lanes; lane += 4 * w)
        {
            ref double sums = ref Unsafe.Add(ref result, lane);
            T a = T.Load(in sums, 0), b = T.Load(in sums, w), c = T.Load(in sums, 2 * w), d = T.Load(in sums, 3 * w);
            for (int i = 0; i < rows; i++)
            {
                ref double row = ref Unsafe.Add(ref block, i * Lanes + lane);
                T weight = T.Broadcast(weights.IsEmpty ? 1 : weights[i]);
                T first = weight * T.Load(in row, 0), second = weight * T.Load(in row, w);
                T third = weight * T.Load(in row, 2 * w), fourth = weight * T.Load(in row, 3 * w);
                a = T.Fma(first, first, a);
                b = T.Fma(second, second, b);
                c = T.Fma(third, third, c);
                d = T.Fma(fourth, fourth, d);
            }

            BlockProduct.Store(ref sums, a, b, c, d, w);
        }
    }
}
