using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// The smooth pieces of continuous dynamics. Each switch has a mode, and the modes together name a piece. The kernels take the
/// coordinates and then the time, and share the uniforms of their <see cref="Equations"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Pieces
{
    /// <summary>The kind of each output of <see cref="Monitors"/>. The margins come first.</summary>
    public required MonitorKind[] Kinds { get; init; }

    /// <summary>The values to watch. It takes the modes as further inputs.</summary>
    public required Kernel Monitors { get; init; }

    /// <summary>The modes at a point. Null if nothing switches.</summary>
    public Kernel? Choice { get; init; }

    /// <summary>The rates and the margins of the piece whose modes are the first uniforms, also past its edges.</summary>
    public Kernel? Held { get; init; }

    /// <summary>The slopes of those margins in a direction, which it takes as further inputs.</summary>
    public Kernel? Slopes { get; init; }

    internal int Modes => Choice?.Outputs ?? 0;

    internal int Margins => Kinds.AsSpan().LastIndexOf(MonitorKind.Margin) + 1;
}
