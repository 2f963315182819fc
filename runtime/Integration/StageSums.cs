using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>The vector loops of the integrators. Lengths are whole vectors.</summary>
internal static class StageSums
{
    /// <summary>first = x + a·rate and second = y + b·rate, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pair(Span<double> rate, Span<double> first, Span<double> x, double a, Span<double> second, Span<double> y, double b)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Pair<WideSimd>(ref rate[0], rate.Length, ref first[0], ref x[0], a, ref second[0], ref y[0], b);
        }
        else
        {
            Pair<NativeSimd>(ref rate[0], rate.Length, ref first[0], ref x[0], a, ref second[0], ref y[0], b);
        }
    }

    /// <summary>result = keep·x + step · Σ weights[j]·stages[j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Weighted(Span<double> result, double keep, Span<double> x, double step, ReadOnlySpan<double> weights, Span<double> stages)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Weighted<WideSimd>(result, keep, ref x[0], step, weights, ref stages[0]);
        }
        else
        {
            Weighted<NativeSimd>(result, keep, ref x[0], step, weights, ref stages[0]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pair<T>(ref double rate, nint length, ref double first, ref double x, double a, ref double second, ref double y, double b)
        where T : unmanaged, ISimd<T>
    {
        T one = T.Broadcast(a), other = T.Broadcast(b);
        for (nint i = 0; i < length; i += T.Count)
        {
            T k = T.Load(in rate, i), left = T.Fma(one, k, T.Load(in x, i)), right = T.Fma(other, k, T.Load(in y, i));
            left.Store(ref first, i);
            right.Store(ref second, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Weighted<T>(Span<double> result, double keep, ref double x, double step, ReadOnlySpan<double> weights, ref double stages)
        where T : unmanaged, ISimd<T>
    {
        ref double target = ref MemoryMarshal.GetReference(result);
        nint length = result.Length, w = T.Count, i = 0;
        T h = T.Broadcast(step), kept = T.Broadcast(keep);
        for (; i + 4 * w <= length; i += 4 * w)
        {
            T s0 = default, s1 = default, s2 = default, s3 = default;
            for (int j = 0; j < weights.Length; j++)
            {
                if (weights[j] != 0)
                {
                    T weight = T.Broadcast(weights[j]);
                    ref double stage = ref Unsafe.Add(ref stages, j * length + i);
                    s0 = T.Fma(weight, T.Load(in stage, 0), s0);
                    s1 = T.Fma(weight, T.Load(in stage, w), s1);
                    s2 = T.Fma(weight, T.Load(in stage, 2 * w), s2);
                    s3 = T.Fma(weight, T.Load(in stage, 3 * w), s3);
                }
            }

            T.Fma(h, s0, kept * T.Load(in x, i)).Store(ref target, i);
            T.Fma(h, s1, kept * T.Load(in x, i + w)).Store(ref target, i + w);
            T.Fma(h, s2, kept * T.Load(in x, i + 2 * w)).Store(ref target, i + 2 * w);
            T.Fma(h, s3, kept * T.Load(in x, i + 3 * w)).Store(ref target, i + 3 * w);
        }

        for (; i < length; i += w)
        {
            T sum = default;
            for (int j = 0; j < weights.Length; j++)
            {
                sum = T.Fma(T.Broadcast(weights[j]), T.Load(in stages, j * length + i), sum);
            }

            T.Fma(h, sum, kept * T.Load(in x, i)).Store(ref target, i);
        }
    }
}
