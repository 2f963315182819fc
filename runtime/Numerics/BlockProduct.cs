using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>
/// Arithmetic on the rows of a block of particles. Evaluating polynomials is a matrix product: coefficients times a table
/// with a row for each monomial.
/// </summary>
internal static class BlockProduct
{
    private const int Lanes = Block.Lanes;

    /// <summary>result (+)= matrix[.., from..to] · table[from..to]. The matrix has a row for each row of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<double> matrix, int columns, int from, int to, ReadOnlySpan<double> table, Span<double> result, bool add)
    {
        int rows = result.Length / Lanes;
        ref double factors = ref Unsafe.Add(ref MemoryMarshal.GetReference(matrix[..(rows * columns)]), from);
        ref double terms = ref MemoryMarshal.GetReference(table[(from * Lanes)..(to * Lanes)]);
        if (Vector512.IsHardwareAccelerated)
        {
            Multiply<WideSimd>(ref factors, rows, columns, to - from, ref terms, ref MemoryMarshal.GetReference(result), add);
        }
        else
        {
            Multiply<NativeSimd>(ref factors, rows, columns, to - from, ref terms, ref MemoryMarshal.GetReference(result), add);
        }
    }

    // Tiles of four vectors by up to three rows fill the 16 registers of AVX2, and keep both FMA units busy.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<T>(ref double matrix, int rows, int columns, int count, ref double table, ref double result, bool add)
        where T : unmanaged, ISimd<T>
    {
        for (int row = 0, height; row < rows; row += height)
        {
            height = rows - row == 4 ? 2 : Math.Min(3, rows - row);
            ref double factors = ref Unsafe.Add(ref matrix, row * columns);
            for (int lane = 0; lane < Lanes; lane += 4 * T.Count)
            {
                ref double terms = ref Unsafe.Add(ref table, lane);
                ref double sums = ref Unsafe.Add(ref result, row * Lanes + lane);
                if (height == 3)
                {
                    Tile<T, Three>(ref factors, columns, count, ref terms, ref sums, add);
                }
                else if (height == 2)
                {
                    Tile<T, Two>(ref factors, columns, count, ref terms, ref sums, add);
                }
                else
                {
                    Tile<T, One>(ref factors, columns, count, ref terms, ref sums, add);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile<T, THeight>(ref double factors, nint columns, int count, ref double terms, ref double sums, bool add)
        where T : unmanaged, ISimd<T>
        where THeight : struct
    {
        int w = T.Count;
        bool second = typeof(THeight) != typeof(One), third = typeof(THeight) == typeof(Three);
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        T c0 = default, c1 = default, c2 = default, c3 = default;
        for (; count > 0; count--, factors = ref Unsafe.Add(ref factors, 1), terms = ref Unsafe.Add(ref terms, Lanes))
        {
            T a = T.Broadcast(factors), b = second ? T.Broadcast(Unsafe.Add(ref factors, columns)) : default;
            T c = third ? T.Broadcast(Unsafe.Add(ref factors, 2 * columns)) : default;
            T x = T.Load(in terms, 0);
            a0 = T.Fma(a, x, a0);
            b0 = second ? T.Fma(b, x, b0) : b0;
            c0 = third ? T.Fma(c, x, c0) : c0;
            x = T.Load(in terms, w);
            a1 = T.Fma(a, x, a1);
            b1 = second ? T.Fma(b, x, b1) : b1;
            c1 = third ? T.Fma(c, x, c1) : c1;
            x = T.Load(in terms, 2 * w);
            a2 = T.Fma(a, x, a2);
            b2 = second ? T.Fma(b, x, b2) : b2;
            c2 = third ? T.Fma(c, x, c2) : c2;
            x = T.Load(in terms, 3 * w);
            a3 = T.Fma(a, x, a3);
            b3 = second ? T.Fma(b, x, b3) : b3;
            c3 = third ? T.Fma(c, x, c3) : c3;
        }

        Finish(ref sums, a0, a1, a2, a3, w, add);
        if (second)
        {
            Finish(ref Unsafe.Add(ref sums, Lanes), b0, b1, b2, b3, w, add);
        }

        if (third)
        {
            Finish(ref Unsafe.Add(ref sums, 2 * Lanes), c0, c1, c2, c3, w, add);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish<T>(ref double row, T a, T b, T c, T d, int w, bool add)
        where T : unmanaged, ISimd<T>
    {
        if (add)
        {
            Store(ref row, a + T.Load(in row, 0), b + T.Load(in row, w), c + T.Load(in row, 2 * w), d + T.Load(in row, 3 * w), w);
        }
        else
        {
            Store(ref row, a, b, c, d, w);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(ref double row, T a, T b, T c, T d, int w)
        where T : unmanaged, ISimd<T>
    {
        a.Store(ref row, 0);
        b.Store(ref row, w);
        c.Store(ref row, 2 * w);
        d.Store(ref row, 3 * w);
    }

    private struct One;

    private struct Two;

    private struct Three;
}
