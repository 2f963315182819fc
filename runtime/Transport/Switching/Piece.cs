using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>One smooth piece of the dynamics, continued past its edges. A point is the coordinates and then the time.</summary>
internal abstract class Piece
{
    /// <summary>The number of values that are not negative inside the piece.</summary>
    public abstract int Margins { get; }

    /// <summary>The kinds of the monitors: the margins, and then the features.</summary>
    public abstract ReadOnlySpan<MonitorKind> Kinds { get; }

    /// <summary>Whether the model's own kernels are much faster than the piece.</summary>
    public virtual bool IsCostly => false;

    /// <summary>Another object for the same dynamics and thread.</summary>
    public abstract Piece Twin();

    /// <summary>Becomes the piece that the model itself takes at a point.</summary>
    public abstract void Choose(ReadOnlySpan<double> point);

    /// <summary>Whether the model takes this piece at a point.</summary>
    public abstract bool Contains(ReadOnlySpan<double> point);

    public abstract void Monitor(ReadOnlySpan<double> point, Span<double> values);

    /// <summary>Writes the rates, and the margins unless they are given no room.</summary>
    public abstract void Evaluate(Arithmetic arithmetic, ReadOnlySpan<double> point, Span<double> rates, Span<double> margins);

    /// <summary>The slope of each margin in a direction, which has an entry for the time too.</summary>
    public abstract void Slopes(Arithmetic arithmetic, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> slopes);
}
