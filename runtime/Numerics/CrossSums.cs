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
    /// <param name="symmetric">Whether the last square of columns is symmetric, so that its upper triangle is left out.</param>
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(ref double left, int rows, ref double right, int columns, ref double sums, bool symmetric)
        where T : unmanaged, ISimd<T>
    {
        int w = T.Count;
        for (int lane = 0; lane < Lanes; lane += 4 * w)
        {
            for (int i = 0; i < rows; i++)
            {
                ref double own = ref Unsafe.Add(ref left, i * Lanes + lane);
                T a = T.Load(in own, 0), b = T.Load(in own, w), c = T.Load(in own, 2 * w), d = T.Load(in own, 3 * w);
                ref double other = ref Unsafe.Add(ref right, lane);
                ref double sum = ref Unsafe.Add(ref sums, i * columns * w);
                for (int count = symmetric ? columns - rows + i + 1 : columns; count > 0; count--)
                {
                    T near = T.Fma(a, T.Load(in other, 0), T.Fma(b, T.Load(in other, w), T.Load(in sum, 0)));
                    T far = T.Fma(c, T.Load(in other, 2 * w), d * T.Load(in other, 3 * w));
                    (near + far).Store(ref sum, 0);
                    other = ref Unsafe.Add(ref other, Lanes);
                    sum = ref Unsafe.Add(ref sum, w);
                }
            }
        }
    }
}
