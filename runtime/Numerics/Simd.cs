using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen;

/// <summary>
/// A vector of doubles of any width. Callers pick <see cref="WideSimd"/> when <see cref="Vector512.IsHardwareAccelerated"/>
/// and <see cref="NativeSimd"/> otherwise, because <see cref="Vector{T}"/> stops at 256 bits.
/// </summary>
internal interface ISimd<T>
    where T : unmanaged, ISimd<T>
{
    static abstract int Count { get; }

    static abstract T Load(ref readonly double source, nint offset);

    static abstract T Broadcast(double value);

    /// <summary>a·b + c, fused where the machine can.</summary>
    static abstract T Fma(T a, T b, T c);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    void Store(ref double destination, nint offset);

    /// <summary>The same vector with another first element.</summary>
    T WithFirst(double first);

    double Sum();
}

internal static class Simd
{
    /// <summary>The number of doubles in the widest vector of this machine.</summary>
    public static int Width => Vector512.IsHardwareAccelerated ? WideSimd.Count : NativeSimd.Count;

    public static int RoundUp(int length) => (length + Width - 1) / Width * Width;
}

internal readonly struct WideSimd(Vector512<double> value) : ISimd<WideSimd>
{
    private readonly Vector512<double> value = value;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideSimd Load(ref readonly double source, nint offset) => new(Vector512.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideSimd Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideSimd Fma(WideSimd a, WideSimd b, WideSimd c) => new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideSimd operator +(WideSimd a, WideSimd b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideSimd operator -(WideSimd a, WideSimd b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideSimd operator *(WideSimd a, WideSimd b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double destination, nint offset) => value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideSimd WithFirst(double first) =>
        new(Vector512.ConditionalSelect(Vector512.Create(-1L, 0, 0, 0, 0, 0, 0, 0).AsDouble(), Vector512.Create(first), value));

    public double Sum() => Vector512.Sum(value);
}

internal readonly struct NativeSimd(Vector<double> value) : ISimd<NativeSimd>
{
    private readonly Vector<double> value = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeSimd Load(ref readonly double source, nint offset) => new(Vector.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeSimd Broadcast(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeSimd Fma(NativeSimd a, NativeSimd b, NativeSimd c) => new(Vector.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeSimd operator +(NativeSimd a, NativeSimd b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeSimd operator -(NativeSimd a, NativeSimd b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeSimd operator *(NativeSimd a, NativeSimd b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double destination, nint offset) => value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NativeSimd WithFirst(double first) => new(Vector.ConditionalSelect(Vector.CreateScalar(-1L), Vector.Create(first), value));

    public double Sum() => Vector.Sum(value);
}

internal readonly struct OneLane(double value) : ISimd<OneLane>
{
    private readonly double value = value;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Load(ref readonly double source, nint offset) => new(Unsafe.Add(ref Unsafe.AsRef(in source), offset));

    public static OneLane Broadcast(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Fma(OneLane a, OneLane b, OneLane c) => new(double.MultiplyAddEstimate(a.value, b.value, c.value));

    public static OneLane operator +(OneLane a, OneLane b) => new(a.value + b.value);

    public static OneLane operator -(OneLane a, OneLane b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator *(OneLane a, OneLane b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double destination, nint offset) => Unsafe.Add(ref destination, offset) = value;

    public OneLane WithFirst(double first) => new(first);

    public double Sum() => value;
}
