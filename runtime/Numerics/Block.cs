using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
        for (int row = 0; row < offsets.Length; row++)
        {
            RowOperations.Shift(ref result.Row(row)[0], ref block.Row(row)[0], offsets[row]);
        }
    }

    /// <summary>Each row of the result is that of the block times one row of factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> block, Span<double> factors, Span<double> result)
    {
        for (int row = 0; row < block.Length / Lanes; row++)
        {
            RowOperations.Multiply(ref result.Row(row)[0], ref block.Row(row)[0], ref factors[0]);
        }
    }

    /// <summary>Writes the sum of the squares of all rows to one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SquaredLengths(Span<double> block, Span<double> result)
    {
        result[..Lanes].Clear();
        for (int row = 0; row < block.Length / Lanes; row++)
        {
            RowOperations.AddSquare(ref result[0], 1, ref block.Row(row)[0]);
        }
    }

    /// <summary>result (+)= matrix · block. The matrix has a column for each row of the block.</summary>
    public static void Transform(ReadOnlySpan<double> matrix, Span<double> block, Span<double> result, bool add = false) =>
        BlockProduct.Multiply(matrix, block.Length / Lanes, 0, block.Length / Lanes, block, result, add);
}
