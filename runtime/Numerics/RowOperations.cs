using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>Operations on single rows of a block of particles. They are inlined into the loops over blocks.</summary>
internal static class RowOperations
{
    private interface IOperation
    {
        static abstract T Apply<T>(T x, T y, T a)
            where T : unmanaged, ISimd<T>;
    }

    /// <summary>result = x − a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Shift(ref double result, ref double x, double a) => Run<Shifted>(ref result, ref x, ref x, a);

    /// <summary>Fills a row with ones, which make the sums of products include plain sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FillOnes(Span<double> row) => Run<Constant>(ref row[..Block.Lanes][0], ref row[0], ref row[0], 1);

    /// <summary>result = x + a·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ref double result, ref double x, double a, ref double y) => Run<Scaled>(ref result, ref x, ref y, a);

    /// <summary>result = x·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ref double result, ref double x, ref double y) => Run<Product>(ref result, ref x, ref y, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Run<TOperation>(ref double result, ref double x, ref double y, double a)
        where TOperation : struct, IOperation
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Run<TOperation, WideSimd>(ref result, ref x, ref y, a);
        }
        else
        {
            Run<TOperation, NativeSimd>(ref result, ref x, ref y, a);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Run<TOperation, T>(ref double result, ref double x, ref double y, double a)
        where TOperation : struct, IOperation
        where T : unmanaged, ISimd<T>
    {
        T number = T.Broadcast(a);
        nint w = T.Count;
        for (nint i = 0; i < Block.Lanes; i += 4 * w)
        {
            TOperation.Apply(T.Load(in x, i), T.Load(in y, i), number).Store(ref result, i);
            TOperation.Apply(T.Load(in x, i + w), T.Load(in y, i + w), number).Store(ref result, i + w);
            TOperation.Apply(T.Load(in x, i + 2 * w), T.Load(in y, i + 2 * w), number).Store(ref result, i + 2 * w);
            TOperation.Apply(T.Load(in x, i + 3 * w), T.Load(in y, i + 3 * w), number).Store(ref result, i + 3 * w);
        }
    }

    private struct Shifted : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T x, T y, T a)
            where T : unmanaged, ISimd<T> => x - a;
    }

    private struct Constant : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T x, T y, T a)
            where T : unmanaged, ISimd<T> => a;
    }

    private struct Scaled : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T x, T y, T a)
            where T : unmanaged, ISimd<T> => T.Fma(a, y, x);
    }

    private struct Product : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T x, T y, T a)
            where T : unmanaged, ISimd<T> => x * y;
    }
}
