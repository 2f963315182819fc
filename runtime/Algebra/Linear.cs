using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaruffGen;

/// <summary>Operations that treat every coefficient alike. The result sets the length, and may be one of the operands.</summary>
internal static class Linear
{
    private interface IOperation
    {
        Vector<double> Apply(Vector<double> a, Vector<double> b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double factor, ReadOnlySpan<double> a, Span<double> result) => Map(new Product(factor), a, a, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Divide(ReadOnlySpan<double> a, double divisor, Span<double> result) => Map(new Quotient(divisor), a, a, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) => Map(default(Sum), a, b, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) => Map(default(Difference), a, b, result);

    /// <summary>Writes a + factor·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ReadOnlySpan<double> a, double factor, ReadOnlySpan<double> b, Span<double> result) =>
        Map(new ScaledSum(factor), a, b, result);

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(a), right = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> sums = default;
        for (int i = 0; i < left.Length; i++)
        {
            sums += left[i] * right[i];
        }

        double sum = Vector.Sum(sums);
        for (int i = left.Length * Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Map<T>(T operation, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
        where T : struct, IOperation
    {
        ref double left = ref MemoryMarshal.GetReference(a[..result.Length]);
        ref double right = ref MemoryMarshal.GetReference(b[..result.Length]);
        ref double target = ref MemoryMarshal.GetReference(result);
        nuint i = 0, width = (nuint)Vector<double>.Count, length = (nuint)result.Length;
        for (; i + width <= length; i += width)
        {
            operation.Apply(Vector.LoadUnsafe(ref left, i), Vector.LoadUnsafe(ref right, i)).StoreUnsafe(ref target, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref target, i) = operation.Apply(new(Unsafe.Add(ref left, i)), new(Unsafe.Add(ref right, i))).ToScalar();
        }
    }

    private readonly struct Sum : IOperation
    {
        public Vector<double> Apply(Vector<double> a, Vector<double> b) => a + b;
    }

    private readonly struct Difference : IOperation
    {
        public Vector<double> Apply(Vector<double> a, Vector<double> b) => a - b;
    }

    private readonly struct Product(double factor) : IOperation
    {
        private readonly Vector<double> factor = new(factor);

        public Vector<double> Apply(Vector<double> a, Vector<double> b) => factor * a;
    }

    private readonly struct Quotient(double divisor) : IOperation
    {
        private readonly Vector<double> divisor = new(divisor);

        public Vector<double> Apply(Vector<double> a, Vector<double> b) => a / divisor;
    }

    private readonly struct ScaledSum(double factor) : IOperation
    {
        private readonly Vector<double> factor = new(factor);

        public Vector<double> Apply(Vector<double> a, Vector<double> b) => a + factor * b;
    }
}
