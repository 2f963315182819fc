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

    // Three stages a pass, which keeps the loop free of branches and its sums out of memory most of the time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Weighted<T>(Span<double> result, double keep, ref double x, double step, ReadOnlySpan<double> weights, ref double stages)
        where T : unmanaged, ISimd<T>
    {
        ref double target = ref MemoryMarshal.GetReference(result);
        nint length = result.Length;
        for (int next = 0; next < weights.Length; x = ref target, keep = 1)
        {
            ref double first = ref Take(ref stages, length, weights, ref next, out double a);
            ref double second = ref Take(ref stages, length, weights, ref next, out double b);
            ref double third = ref Take(ref stages, length, weights, ref next, out double c);
            T kept = T.Broadcast(keep), one = T.Broadcast(step * a), two = T.Broadcast(step * b), three = T.Broadcast(step * c);
            for (nint i = 0; i < length; i += T.Count)
            {
                T sum = T.Fma(three, T.Load(in third, i), T.Fma(two, T.Load(in second, i), one * T.Load(in first, i)));
                T.Fma(kept, T.Load(in x, i), sum).Store(ref target, i);
            }
        }
    }

    // The next stage whose weight is not zero, or the first stage with a weight of zero when none is left.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Take(ref double stages, nint length, ReadOnlySpan<double> weights, ref int next, out double weight)
    {
        for (weight = 0; weight == 0 && next < weights.Length; next++)
        {
            weight = weights[next];
        }

        return ref Unsafe.Add(ref stages, weight == 0 ? 0 : (next - 1) * length);
    }
}
