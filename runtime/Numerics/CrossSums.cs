using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>Sums over particles of the products of rows. Each running sum is one vector, of <see cref="Simd.Width"/> doubles.</summary>
internal static class CrossSums
{
    private const int Lanes = Block.Lanes;

    /// <summary>sums[i, j] += Σ left[i]·right[j].</summary>
    /// <param name="left">Rows of a block.</param>
    /// <param name="right">Rows of the same block.</param>
    /// <param name="sums">A row for each row on the left, and a column for each on the right.</param>
    /// <param name="symmetric">Whether the last square of columns is symmetric, so that its upper triangle is not needed.</param>
    public static void Add(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sums, bool symmetric = false)
    {
        int rows = left.Length / Lanes, columns = right.Length / Lanes;
        ref double totals = ref MemoryMarshal.GetReference(sums[..(rows * columns * Simd.Width)]);
        if (Vector512.IsHardwareAccelerated)
        {
            Add<WideSimd>(ref MemoryMarshal.GetReference(left), rows, ref MemoryMarshal.GetReference(right), columns, ref totals, symmetric);
        }
        else
        {
            Add<NativeSimd>(ref MemoryMarshal.GetReference(left), rows, ref MemoryMarshal.GetReference(right), columns, ref totals, symmetric);
        }
    }

    /// <summary>Adds up the lanes of each running sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Finish(ReadOnlySpan<double> sums, Span<double> totals)
    {
        for (int i = 0; i < totals.Length; i++)
        {
            ref readonly double sum = ref sums[i * Simd.Width];
            totals[i] = Vector512.IsHardwareAccelerated ? WideSimd.Load(in sum, 0).Sum() : NativeSimd.Load(in sum, 0).Sum();
        }
    }

    // Two rows on the left share each load of the right. An odd one out is paired with itself, and stores its sums twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(ref double left, int rows, ref double right, int columns, ref double sums, bool symmetric)
        where T : unmanaged, ISimd<T>
    {
        nint w = T.Count;
        for (int lane = 0; lane < Lanes; lane += 4 * T.Count)
        {
            for (int i = 0; i < rows; i += 2)
            {
                int next = Math.Min(i + 1, rows - 1);
                ref double upper = ref Unsafe.Add(ref left, i * Lanes + lane), lower = ref Unsafe.Add(ref left, next * Lanes + lane);
                T a0 = T.Load(in upper, 0), a1 = T.Load(in upper, w), a2 = T.Load(in upper, 2 * w), a3 = T.Load(in upper, 3 * w);
                T b0 = T.Load(in lower, 0), b1 = T.Load(in lower, w), b2 = T.Load(in lower, 2 * w), b3 = T.Load(in lower, 3 * w);
                ref double other = ref Unsafe.Add(ref right, lane), sum = ref Unsafe.Add(ref sums, i * columns * w);
                nint below = (next - i) * columns * w;
                for (int count = symmetric ? columns - rows + next + 1 : columns; count > 0; count--)
                {
                    T x0 = T.Load(in other, 0), x1 = T.Load(in other, w), x2 = T.Load(in other, 2 * w), x3 = T.Load(in other, 3 * w);
                    T first = T.Fma(a3, x3, T.Fma(a2, x2, T.Fma(a1, x1, T.Fma(a0, x0, T.Load(in sum, 0)))));
                    T second = T.Fma(b3, x3, T.Fma(b2, x2, T.Fma(b1, x1, T.Fma(b0, x0, T.Load(in sum, below)))));
                    first.Store(ref sum, 0);
                    second.Store(ref sum, below);
                    other = ref Unsafe.Add(ref other, Lanes);
                    sum = ref Unsafe.Add(ref sum, w);
                }
            }
        }
    }
}
