using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>
/// A value within one arithmetic expression of a routine: a factor times a polynomial, or a plain number. The result of an
/// operation is used exactly once, so the next one may overwrite or free it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Term
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Term(Run run, double value, double factor, Place place)
    {
        Run = run;
        Value = value;
        Factor = factor;
        Place = place;
    }

    /// <summary>What the plain method computes.</summary>
    public double Value { get; }

    internal Run Run { get; }

    internal double Factor { get; }

    internal Place Place { get; }

    internal int Slot => Place.Slot;

    internal bool IsPlain => Place.IsNone;

    /// <summary>The negation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(Term a) => new(a.Run, -a.Value, -a.Factor, a.Place);

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator *(Term a, double b) => new(a.Run, a.Value * b, a.Factor * b, a.Place);

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator *(double a, Term b) => new(b.Run, a * b.Value, a * b.Factor, b.Place);

    /// <summary>The quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator /(Term a, double b) => new(a.Run, a.Value / b, a.Factor / b, a.Place);

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator *(Term a, Term b)
    {
        Place place = a.Run.Multiply(a.Value, a.Factor, a.Place, b.Value, b.Factor, b.Place, out double factor);
        return new(a.Run, a.Run.Rounding(a.Value * b.Value), factor, place);
    }

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator +(Term a, Term b) =>
        new(a.Run, a.Value + b.Value, 1, a.Run.Combine(a.Value + b.Value, a.Factor, a.Place, b.Factor, b.Place));

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(Term a, Term b) =>
        new(a.Run, a.Value - b.Value, 1, a.Run.Combine(a.Value - b.Value, a.Factor, a.Place, -b.Factor, b.Place));

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator +(Term a, double b) => a.Shifted(a.Value + b, a.Factor);

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator +(double a, Term b) => b.Shifted(a + b.Value, b.Factor);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(Term a, double b) => a.Shifted(a.Value - b, a.Factor);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term operator -(double a, Term b) => b.Shifted(a - b.Value, -b.Factor);

    /// <summary>The polynomial times a factor, with another constant part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Term Shifted(double value, double factor) => new(Run, value, 1, Run.Scale(value, factor, Place));

    internal Term With(double value, double factor) => new(Run, value, factor, Place);
}

/// <summary>The slot of a term, and whether it holds an intermediate result. It fits a register.</summary>
internal readonly struct Place
{
    private const int IntermediateBit = 1 << 30;

    private readonly int code;

    private Place(int code) => this.code = code;

    public static Place None => new(Handle.None);

    public bool IsNone => code < 0;

    public bool IsIntermediate => code >= IntermediateBit;

    public int Slot => code & ~IntermediateBit;

    public static Place Stored(int slot) => new(slot);

    public static Place Intermediate(int slot) => new(slot | IntermediateBit);
}
