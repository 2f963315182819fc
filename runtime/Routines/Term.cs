using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// A value within one arithmetic expression of a routine: a factor times a polynomial, or a plain number. Each term is used
/// exactly once, so an operation may overwrite or free an intermediate result.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Term
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Term(Run run, double value, double factor, int slot, bool isIntermediate)
    {
        Run = run;
        Value = value;
        Factor = factor;
        Slot = slot;
        IsIntermediate = isIntermediate;
    }

    internal Run Run { get; }

    /// <summary>What the plain method computes.</summary>
    internal double Value { get; }

    internal double Factor { get; }

    internal int Slot { get; }

    internal bool IsIntermediate { get; }

    internal bool IsPlain => Slot == Handle.None;

    /// <summary>The negation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(Term a) => a.With(-a.Value, -a.Factor);

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator *(Term a, double b) => a.With(a.Value * b, a.Factor * b);

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator *(double a, Term b) => b.With(a * b.Value, a * b.Factor);

    /// <summary>The quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator /(Term a, double b) => a.With(a.Value / b, a.Factor / b);

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator *(Term a, Term b) => a.Run.Multiply(in a, in b);

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator +(Term a, Term b) => a.Run.Add(in a, in b, 1);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(Term a, Term b) => a.Run.Add(in a, in b, -1);

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator +(Term a, double b) => a.Run.Shift(in a, a.Value + b, a.Factor);

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator +(double a, Term b) => b.Run.Shift(in b, a + b.Value, b.Factor);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(Term a, double b) => a.Run.Shift(in a, a.Value - b, a.Factor);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(double a, Term b) => b.Run.Shift(in b, a - b.Value, -b.Factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Term With(double value, double factor) => new(Run, value, factor, Slot, IsIntermediate);
}
