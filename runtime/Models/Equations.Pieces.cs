namespace DaruffGen.CompilerServices;

public sealed partial class Equations
{
    /// <summary>For continuous dynamics, the switches and narrow features that depend on the state. Null if none are known.</summary>
    public Pieces? StatePieces { get; init; }

    /// <summary>The same for those that depend on the time alone.</summary>
    public Pieces? TimePieces { get; init; }

    /// <summary>The dynamics once more, as a routine in which the time is a variable. Null if that would show nothing more.</summary>
    public Equations? Timed { get => timed; init => timed = value; }

    /// <summary>The uniforms that come from code which reads the time out of sight. Null if any of them may.</summary>
    public int[]? HiddenTime { get; init; }
}
