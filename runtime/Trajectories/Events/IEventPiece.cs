using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>One smooth piece of an event's value. A point is the whole state and then the time.</summary>
internal interface IEventPiece
{
    /// <summary>The number of monitors that end the piece where they fall below zero. They come first.</summary>
    int Margins { get; }

    ReadOnlySpan<MonitorKind> Kinds { get; }

    /// <summary>Becomes the piece that a point lies in.</summary>
    void Choose(ReadOnlySpan<double> point);

    void Monitor(ReadOnlySpan<double> point, Span<double> values);
}
