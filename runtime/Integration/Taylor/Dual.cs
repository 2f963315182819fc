using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaruffGen.CompilerServices;

/// <summary>Vectors that hold a value in the first lane and its slopes in the others.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Dual
{
    private static ReadOnlySpan<double> HalfFirst => [0.5, 1, 1, 1, 1, 1, 1, 1];

    /// <summary>The value in every lane, straight from memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Value(ref Vector<double> x) => Vector.Create(Unsafe.As<Vector<double>, double>(ref x));

    /// <summary>The value in every lane, straight from memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Value(ref Vector512<double> x) => Vector512.Create(Unsafe.As<Vector512<double>, double>(ref x));

    /// <summary>Half the value, with the same slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> HalveValue(Vector<double> x) => x * Vector.LoadUnsafe(in HalfFirst[0]);

    /// <summary>Half the value, with the same slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> HalveValue(Vector512<double> x) => x * Vector512.LoadUnsafe(in HalfFirst[0]);
}
