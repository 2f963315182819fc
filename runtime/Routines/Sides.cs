using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>The two sides of a comparison, at the expansion point.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Sides
{
    internal Sides(double left, double right) => (Left, Right) = (left, right);

    /// <summary>Whether the left is less.</summary>
    public bool IsLess => Left < Right;

    /// <summary>Whether the left is less or equal.</summary>
    public bool IsAtMost => Left <= Right;

    /// <summary>Whether the left is greater.</summary>
    public bool IsGreater => Left > Right;

    /// <summary>Whether the left is greater or equal.</summary>
    public bool IsAtLeast => Left >= Right;

    /// <summary>Whether the two are equal.</summary>
    public bool AreEqual => Left == Right;

    /// <summary>Whether the two are not equal.</summary>
    public bool Differ => Left != Right;

    internal double Left { get; }

    internal double Right { get; }
}
