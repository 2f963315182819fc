using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>Ends a first reading that took the world outside the model to stand still, when it meets a call that may change it.</summary>
internal sealed class OrderNeededException : Exception;

/// <summary>
/// Keeps run-time code in the model's order. Each external follows the last call with effects by having it as an operand,
/// so it is not shared with an equal one from before that call.
/// </summary>
/// <param name="isOrdered">Whether calls with effects are expected, so that outside memory is read where the model reads it.</param>
internal sealed class Timeline(bool isOrdered)
{
    public bool IsOrdered { get; } = isOrdered;

    /// <summary>Null while there has been none.</summary>
    public Node? LastEffect { get; set; }

    /// <summary>How many externals have been asked for.</summary>
    public int Externals { get; set; }

    /// <summary>How many of them are never shared, because they have effects or may make an object.</summary>
    public int Serial { get; private set; }

    /// <summary>A number that sets a node apart from all others.</summary>
    public int NextSerial() => ++Serial;
}
