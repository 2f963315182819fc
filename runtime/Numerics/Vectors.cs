using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>Linear operations on spans. The result sets the length, and may be the same memory as an operand.</summary>
internal static class Vectors
{
    /// <summary>result = a·x.</summary>
    public static void Scale(Span<double> result, double a, ReadOnlySpan<double> x) =>
        Scale(ref MemoryMarshal.GetReference(result), a, ref Start(x, result.Length), result.Length);

    /// <summary>result += a·x.</summary>
    public static void AddScaled(Span<double> result, double a, ReadOnlySpan<double> x) => Combine(result, 1, result, a, x);

    /// <summary>result = a·x + b·y.</summary>
    public static void Combine(Span<double> result, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y) =>
        Combine(ref MemoryMarshal.GetReference(result), a, ref Start(x, result.Length), b, ref Start(y, result.Length), result.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(ref double result, double a, ref double x, nint length)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Scale<WideSimd>(ref result, a, ref x, length);
        }
        else
        {
            Scale<NativeSimd>(ref result, a, ref x, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(ref double result, double a, ref double x, double b, ref double y, nint length)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Combine<WideSimd>(ref result, a, ref x, b, ref y, length);
        }
        else
        {
            Combine<NativeSimd>(ref result, a, ref x, b, ref y, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Copies a few vectors without the call that a span makes. The two must not overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CopyShort(ReadOnlySpan<double> source, Span<double> target)
    {
        ref double from = ref MemoryMarshal.GetReference(source), to = ref Start(target, source.Length);
        nint i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.LoadUnsafe(in from, (nuint)i).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < source.Length; i++)
        {
            Unsafe.Add(ref to, i) = Unsafe.Add(ref from, i);
        }
    }

    /// <summary>Σ weights[i]·|x[i]|, over as many entries as there are weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WeightedSize(ReadOnlySpan<double> x, ReadOnlySpan<double> weights)
    {
        ref double values = ref Start(x, weights.Length), factors = ref MemoryMarshal.GetReference(weights);
        Vector<double> sums = default;
        int i = 0;
        for (; i <= weights.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += Vector.LoadUnsafe(in factors, (nuint)i) * Vector.Abs(Vector.LoadUnsafe(in values, (nuint)i));
        }

        double rest = 0;
        for (; i < weights.Length; i++)
        {
            rest += weights[i] * Math.Abs(x[i]);
        }

        return Vector.Sum(sums) + rest;
    }

    /// <summary>The index of the first value that is NaN or infinite, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexOfNonFinite(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>The index of the first value that is above a limit or NaN, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexOfAbove(ReadOnlySpan<double> x, double limit)
    {
        int i = 0;
        while (i <= x.Length - Vector<double>.Count && Vector.LessThanOrEqualAll(Vector.LoadUnsafe(in x[i]), Vector.Create(limit)))
        {
            i += Vector<double>.Count;
        }

        while (i < x.Length && x[i] <= limit)
        {
            i++;
        }

        return i < x.Length ? i : -1;
    }

    public static bool IsFinite(ReadOnlySpan<double> x) => IndexOfNonFinite(x) < 0;

    public static void RequireLength(ReadOnlySpan<double> x, int length, string name)
    {
        if (x.Length != length)
        {
            throw new ArgumentException($"'{name}' has {x.Length} values, but must have {length}.", name);
        }
    }

    public static void RequireFinite(ReadOnlySpan<double> x, int length, string name)
    {
        RequireLength(x, length, name);
        if (IndexOfNonFinite(x) is >= 0 and int i)
        {
            throw new ArgumentException(FormattableString.Invariant($"'{name}' must be finite, but its value {i} is {x[i]}."), name);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(ReadOnlySpan<double> x, int length) => ref MemoryMarshal.GetReference(x[..length]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale<T>(ref double result, double a, ref double x, nint length)
        where T : unmanaged, ISimd<T>
    {
        T factor = T.Broadcast(a);
        nint i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            (factor * T.Load(in x, i)).Store(ref result, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref result, i) = a * Unsafe.Add(ref x, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine<T>(ref double result, double a, ref double x, double b, ref double y, nint length)
        where T : unmanaged, ISimd<T>
    {
        T first = T.Broadcast(a), second = T.Broadcast(b);
        nint i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            T.Fma(second, T.Load(in y, i), first * T.Load(in x, i)).Store(ref result, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref result, i) = double.MultiplyAddEstimate(b, Unsafe.Add(ref y, i), a * Unsafe.Add(ref x, i));
        }
    }
}
