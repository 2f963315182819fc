using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>
/// Standard normal numbers as a function of a key and a place, so that there is no generator state to share between threads
/// or to save. They are computed in single precision without fused operations, which gives the same bits on every machine,
/// and reach 6.6 σ.
/// </summary>
internal static class Normals
{
    // One vector of words.
    private const int Pairs = Block.Lanes / 2;

    /// <summary>Fills the rows of a block of particles. Rows with different keys, blocks or numbers are independent.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(ulong key, int block, Span<double> rows)
    {
        // Short loops overlap their iterations better than one long one. As methods, each also stays within what the JIT inlines
        // where it has to make a 512-bit vector of four smaller ones.
        Span<Vector512<uint>> words = MemoryMarshal.Cast<uint, Vector512<uint>>(stackalloc uint[rows.Length]);
        Draw(key, block, words);
        TakeRadii(words);
        Turn(words, rows);
    }

    /// <summary>Fills rows with numbers that are uniform within (0, 1), independent of the normal numbers of the same key and block.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillUniform(ulong key, int block, Span<double> rows)
    {
        Span<uint> words = stackalloc uint[rows.Length];
        Draw(key, ~block, MemoryMarshal.Cast<uint, Vector512<uint>>(words));
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = (words[i] + 0.5) / (1L << 32);
        }
    }

    /// <summary>The key of one of a seed's draws.</summary>
    public static ulong Key(ulong seed, ulong draw)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        return Mix(Mix(seed + Golden) + draw * Golden);
    }

    /// <summary>Threefry-2x32 with 13 rounds (Salmon, Moraes, Dror and Shaw, 2011).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Threefry(ref Vector512<uint> x, ref Vector512<uint> y, ulong key)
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

    // The output function of SplitMix64 (Steele, Lea and Flood, 2014), which keeps nearby seeds and draws apart.
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    // Two vectors of words make a row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Draw(ulong key, int block, Span<Vector512<uint>> words)
    {
        for (int i = 0; i < words.Length; i += 2)
        {
            Vector512<uint> first = Vector512<uint>.Indices + Vector512.Create((uint)(i * Pairs)), second = Vector512.Create((uint)block);
            Threefry(ref first, ref second, key);
            words[i] = first;
            words[i + 1] = second;
        }
    }

    // Box-Muller: the first word gives a radius. The second gives an angle within a quarter turn, which two of its bits negate and swap onto the others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TakeRadii(Span<Vector512<uint>> words)
    {
        for (int i = 0; i < words.Length; i += 2)
        {
            words[i] = Vector512.Sqrt(MinusTwoLog(words[i])).AsUInt32() ^ (words[i + 1] >> 1 << 31);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Turn(Span<Vector512<uint>> words, Span<double> rows)
    {
        for (int i = 0; i < words.Length; i += 2)
        {
            Vector512<int> turn = words[i + 1].AsInt32();
            Vector512<float> radius = words[i].AsSingle(), swap = (turn << 31 >> 31).AsSingle();
            Vector512<float> angle = Vector512.ConvertToSingle(turn) * (float)(Math.PI / (1L << 33)), square = angle * angle;
            Vector512<float> sin = angle * Polynomial(square, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880);
            Vector512<float> cos = Polynomial(square, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40320);
            Store(radius * Vector512.ConditionalSelect(swap, sin, cos), ref rows[i * Pairs]);
            Store(radius * Vector512.ConditionalSelect(swap, cos, sin), ref rows[(i + 1) * Pairs]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Inject(ref Vector512<uint> x, ref Vector512<uint> y, uint first, uint second)
    {
        x += Vector512.Create(first);
        y += Vector512.Create(second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rounds(ref Vector512<uint> x, ref Vector512<uint> y, int a, int b, int c, int d)
    {
        Round(ref x, ref y, a);
        Round(ref x, ref y, b);
        Round(ref x, ref y, c);
        Round(ref x, ref y, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Round(ref Vector512<uint> x, ref Vector512<uint> y, int rotation)
    {
        x += y;
        y = ((y << rotation) | (y >> (32 - rotation))) ^ x;
    }

    // For u = m·2ᵉ in (0, 1], with m within a factor √2 of 1: log u = e·log 2 + 2·atanh((m − 1)/(m + 1)).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> MinusTwoLog(Vector512<uint> bits)
    {
        const int RootHalf = 0x3F3504F3;
        Vector512<int> u = Vector512.AsInt32((Vector512.ConvertToSingle(Vector512.AsInt32(bits >> 1)) + Vector512.Create(0.5f)) * (1f / (1L << 31)));
        Vector512<int> exponent = (u - Vector512.Create(RootHalf)) >> 23;
        Vector512<float> m = Vector512.AsSingle(u - (exponent << 23)), s = (m - Vector512<float>.One) / (m + Vector512<float>.One);
        return Vector512.Abs(Vector512.ConvertToSingle(exponent) * (float)(2 * 0.6931471805599453) + s * Polynomial(s * s, 4, 4f / 3, 4f / 5, 4f / 7, 4f / 9));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Polynomial(Vector512<float> x, float c0, float c1, float c2, float c3, float c4) =>
        Vector512.Create(c0) + x * (Vector512.Create(c1) + x * (Vector512.Create(c2) + x * (Vector512.Create(c3) + x * c4)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector512<float> values, ref double target)
    {
        Vector512.WidenLower(values).StoreUnsafe(ref target);
        Vector512.WidenUpper(values).StoreUnsafe(ref target, (nuint)Vector512<double>.Count);
    }
}
