using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Linear operations on whole slots. The constant part is given, since it must round as in the plain method. It is put in while
/// the first vector is in a register, because a vector that is loaded across a later scalar store stalls the processor.
/// </summary>
internal static unsafe class SlotSums
{
    /// <summary>Writes a sum without products. Plain summands are passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sum(double* result, double constant, ReadOnlySpan<Summand> summands, double* slots, nint stride)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Sum<WideSimd>(result, constant, summands, slots, stride);
        }
        else
        {
            Sum<NativeSimd>(result, constant, summands, slots, stride);
        }
    }

    /// <summary>result = a·x + b·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(double* result, double constant, double a, double* x, double b, double* y, nint stride)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Combine<WideSimd>(result, constant, a, x, b, y, stride);
        }
        else
        {
            Combine<NativeSimd>(result, constant, a, x, b, y, stride);
        }
    }

    /// <summary>result = a·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double* result, double constant, double a, double* x, nint stride)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Scale<WideSimd>(result, constant, a, x, stride);
        }
        else
        {
            Scale<NativeSimd>(result, constant, a, x, stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sum<T>(double* result, double constant, ReadOnlySpan<Summand> summands, double* slots, nint stride)
        where T : unmanaged, ISimd<T>
    {
        nint i = 0, width = T.Count;
        for (; i + (4 * width) <= stride; i += 4 * width)
        {
            T s0 = default, s1 = default, s2 = default, s3 = default;
            foreach (ref readonly Summand summand in summands)
            {
                if (summand.Left >= 0)
                {
                    T factor = T.Broadcast(summand.Factor);
                    double* x = slots + (summand.Left * stride) + i;
                    s0 = T.Fma(factor, T.Load(in *x, 0), s0);
                    s1 = T.Fma(factor, T.Load(in *x, width), s1);
                    s2 = T.Fma(factor, T.Load(in *x, 2 * width), s2);
                    s3 = T.Fma(factor, T.Load(in *x, 3 * width), s3);
                }
            }

            (i == 0 ? s0.WithFirst(constant) : s0).Store(ref *result, i);
            s1.Store(ref *result, i + width);
            s2.Store(ref *result, i + (2 * width));
            s3.Store(ref *result, i + (3 * width));
        }

        for (; i < stride; i += width)
        {
            T sum = default;
            foreach (ref readonly Summand summand in summands)
            {
                sum = summand.Left < 0 ? sum : T.Fma(T.Broadcast(summand.Factor), T.Load(in *slots, (summand.Left * stride) + i), sum);
            }

            (i == 0 ? sum.WithFirst(constant) : sum).Store(ref *result, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine<T>(double* result, double constant, double a, double* x, double b, double* y, nint stride)
        where T : unmanaged, ISimd<T>
    {
        T left = T.Broadcast(a), right = T.Broadcast(b);
        T.Fma(right, T.Load(in *y, 0), left * T.Load(in *x, 0)).WithFirst(constant).Store(ref *result, 0);
        for (nint i = T.Count; i < stride; i += T.Count)
        {
            T.Fma(right, T.Load(in *y, i), left * T.Load(in *x, i)).Store(ref *result, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale<T>(double* result, double constant, double a, double* x, nint stride)
        where T : unmanaged, ISimd<T>
    {
        T factor = T.Broadcast(a);
        (factor * T.Load(in *x, 0)).WithFirst(constant).Store(ref *result, 0);
        for (nint i = T.Count; i < stride; i += T.Count)
        {
            (factor * T.Load(in *x, i)).Store(ref *result, i);
        }
    }
}
