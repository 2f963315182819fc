using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>The values of all monomials at a block of points, a row for each.</summary>
internal static class MonomialTable
{
    private const int Lanes = Block.Lanes;

    /// <summary>Completes a table whose rows 1 to Variables hold the deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(Monomials monomials, Span<double> table)
    {
        table = table[..(monomials.Length * Lanes)];
        if (Vector512.IsHardwareAccelerated)
        {
            Fill<WideSimd>(monomials, ref table[0]);
        }
        else
        {
            Fill<NativeSimd>(monomials, ref table[0]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill<T>(Monomials monomials, ref double table)
        where T : unmanaged, ISimd<T>
    {
        int w = T.Count, variables = monomials.Variables, parents = monomials.Start(monomials.Order);
        int[] last = monomials.Last;
        T one = T.Broadcast(1);
        for (int lane = 0; lane < Lanes; lane += 4 * w)
        {
            ref double tile = ref Unsafe.Add(ref table, lane);
            BlockProduct.Store(ref tile, one, one, one, one, w);
            ref double child = ref Unsafe.Add(ref tile, (1 + variables) * Lanes);
            for (int m = 1; m < parents; m++)
            {
                ref double parent = ref Unsafe.Add(ref tile, m * Lanes);
                T a = T.Load(in parent, 0), b = T.Load(in parent, w), c = T.Load(in parent, 2 * w), d = T.Load(in parent, 3 * w);
                for (int v = last[m]; v < variables; v++, child = ref Unsafe.Add(ref child, Lanes))
                {
                    ref double x = ref Unsafe.Add(ref tile, (1 + v) * Lanes);
                    BlockProduct.Store(ref child, a * T.Load(in x, 0), b * T.Load(in x, w), c * T.Load(in x, 2 * w), d * T.Load(in x, 3 * w), w);
                }
            }
        }
    }
}
