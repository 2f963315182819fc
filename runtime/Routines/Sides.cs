using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>The two sides of a comparison, at the expansion point.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Sides
{
    private readonly ITieBreaker? tie;

    internal Sides(double left, double right, ITieBreaker? tie = null) => (Left, Right, this.tie) = (left, right, tie);

    /// <summary>Whether the left is less.</summary>
    public bool IsLess => Decide(Left < Right, ifGreater: false, ifLess: true);

    /// <summary>Whether the left is less or equal.</summary>
    public bool IsAtMost => Decide(Left <= Right, ifGreater: false, ifLess: true);

    /// <summary>Whether the left is greater.</summary>
    public bool IsGreater => Decide(Left > Right, ifGreater: true, ifLess: false);

    /// <summary>Whether the left is greater or equal.</summary>
    public bool IsAtLeast => Decide(Left >= Right, ifGreater: true, ifLess: false);

    /// <summary>Whether the two are equal.</summary>
    public bool AreEqual => Decide(Left == Right, ifGreater: false, ifLess: false);

    /// <summary>Whether the two are not equal.</summary>
    public bool Differ => Decide(Left != Right, ifGreater: true, ifLess: true);

    internal double Left { get; }

    internal double Right { get; }

    /// <summary>As <see cref="double.CompareTo(double)"/>.</summary>
    internal int Order => tie is null ? Left.CompareTo(Right) : AreEqual ? 0 : IsLess ? -1 : 1;

    private bool Decide(bool own, bool ifGreater, bool ifLess) => tie is null ? own : tie.Decide(own, ifGreater, ifLess);
}
