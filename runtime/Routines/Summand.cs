using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DaruffGen.CompilerServices;

/// <summary>A factor times one stored value or two, in a sum of a routine.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Summand
{
    /// <summary>factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Summand(double factor, Term x)
    {
        Factor = factor;
        Left = x.Slot;
        Right = Handle.None;
    }

    /// <summary>factor·x·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Summand(double factor, Term x, Term y)
    {
        Factor = x.IsPlain ? factor * x.Value : y.IsPlain ? factor * y.Value : factor;
        Left = x.IsPlain ? y.Slot : x.Slot;
        Right = x.IsPlain ? Handle.None : y.Slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Summand(double factor, int slot)
    {
        Factor = factor;
        Left = slot;
        Right = Handle.None;
    }

    internal double Factor { get; }

    /// <summary>Negative if the summand is a plain number.</summary>
    internal int Left { get; }

    /// <summary>Negative unless it is a product of polynomials.</summary>
    internal int Right { get; }
}
