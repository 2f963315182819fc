using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Standard normal numbers as a function of a key and a place, so that there is no generator state to share between threads
/// or to save. They are computed in single precision without fused operations, which gives the same bits on every machine,
/// and reach 6.6 σ.
/// </summary>
internal static class Normals
{
    private const int Pairs = Ensemble.Lanes / 2;

    /// <summary>Fills the rows of a block of particles. Rows with different keys, blocks or numbers are independent.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(ulong key, int block, Span<double> rows)
    {
        // Two short loops overlap their iterations better than one long one.
        Span<uint> bits = stackalloc uint[rows.Length];
        int width = Vector<uint>.Count;
        for (int row = 0; row < bits.Length; row += Ensemble.Lanes)
        {
            for (int pair = row; pair < row + Pairs; pair += width)
            {
                Vector<uint> first = Vector<uint>.Indices + Vector.Create((uint)pair), second = Vector.Create((uint)block);
                Threefry(ref first, ref second, key);
                first.StoreUnsafe(ref bits[pair]);
                second.StoreUnsafe(ref bits[pair + Pairs]);
            }
        }

        for (int row = 0; row < bits.Length; row += Ensemble.Lanes)
        {
            for (int pair = row; pair < row + Pairs; pair += width)
            {
                // Box-Muller. The angle covers a quarter turn, and two of its bits swap and negate it onto the others.
                Vector<uint> turn = Vector.LoadUnsafe(in bits[pair + Pairs]);
                Vector<float> radius = Vector.SquareRoot(MinusTwoLog(Vector.LoadUnsafe(in bits[pair]))) ^ Vector.AsVectorSingle(turn >> 1 << 31);
                Vector<float> angle = Vector.ConvertToSingle(Vector.AsVectorInt32(turn)) * (float)(Math.PI / (1L << 33)), square = angle * angle;
                Vector<float> sin = angle * Polynomial(square, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880);
                Vector<float> cos = Polynomial(square, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40320);
                Vector<int> swap = Vector.AsVectorInt32(turn << 31) >> 31;
                Store(radius * Vector.ConditionalSelect(swap, sin, cos), ref rows[pair]);
                Store(radius * Vector.ConditionalSelect(swap, cos, sin), ref rows[pair + Pairs]);
            }
        }
    }

    /// <summary>Threefry-2x32 with 13 rounds (Salmon, Moraes, Dror and Shaw, 2011).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Threefry(ref Vector<uint> x, ref Vector<uint> y, ulong key)
    {
        uint low = (uint)key, high = (uint)(key >> 32), parity = low ^ high ^ 0x1BD11BDA;
        Inject(ref x, ref y, low, high);
        Rounds(ref x, ref y, 13, 15, 26, 6);
        Inject(ref x, ref y, high, parity + 1);
        Rounds(ref x, ref y, 17, 29, 16, 24);
        Inject(ref x, ref y, parity, low + 2);
        Rounds(ref x, ref y, 13, 15, 26, 6);
        Inject(ref x, ref y, low, high + 3);
        Round(ref x, ref y, 17);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Inject(ref Vector<uint> x, ref Vector<uint> y, uint first, uint second)
    {
        x += Vector.Create(first);
        y += Vector.Create(second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rounds(ref Vector<uint> x, ref Vector<uint> y, int a, int b, int c, int d)
    {
        Round(ref x, ref y, a);
        Round(ref x, ref y, b);
        Round(ref x, ref y, c);
        Round(ref x, ref y, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Round(ref Vector<uint> x, ref Vector<uint> y, int rotation)
    {
        x += y;
        y = ((y << rotation) | (y >> (32 - rotation))) ^ x;
    }

    // For u = m·2ᵉ in (0, 1], with m within a factor √2 of 1: log u = e·log 2 + 2·atanh((m − 1)/(m + 1)).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> MinusTwoLog(Vector<uint> bits)
    {
        const int RootHalf = 0x3F3504F3;
        Vector<int> u = Vector.AsVectorInt32((Vector.ConvertToSingle(Vector.AsVectorInt32(bits >> 1)) + Vector.Create(0.5f)) * (1f / (1L << 31)));
        Vector<int> exponent = (u - Vector.Create(RootHalf)) >> 23;
        Vector<float> m = Vector.AsVectorSingle(u - (exponent << 23)), s = (m - Vector<float>.One) / (m + Vector<float>.One);
        return Vector.Abs(Vector.ConvertToSingle(exponent) * (float)(2 * 0.6931471805599453) + s * Polynomial(s * s, 4, 4f / 3, 4f / 5, 4f / 7, 4f / 9));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Polynomial(Vector<float> x, float c0, float c1, float c2, float c3, float c4) =>
        Vector.Create(c0) + x * (Vector.Create(c1) + x * (Vector.Create(c2) + x * (Vector.Create(c3) + x * c4)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<float> values, ref double target)
    {
        Vector.WidenLower(values).StoreUnsafe(ref target);
        Vector.WidenUpper(values).StoreUnsafe(ref target, (nuint)Vector<double>.Count);
    }
}
