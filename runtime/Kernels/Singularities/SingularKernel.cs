using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// A kernel that may have a removable singularity, as sin(w)/w has. Beside one, its expansion is checked for cancellation, and
/// is mended or becomes a fault.
/// </summary>
/// <param name="inputs">The length of x.</param>
/// <param name="outputs">The length of y.</param>
/// <param name="temporaries">The length of t.</param>
/// <param name="slots">The number of polynomials in the workspace.</param>
/// <param name="faults">What to say of each operation that can fail, by its number.</param>
/// <param name="suspects">The operations that may cancel, with their places.</param>
/// <param name="flowCoordinates">For the flow of a sensor, the number of its coordinates. Otherwise 0.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SingularKernel(
    int inputs, int outputs, int temporaries, int slots, string[] faults, string suspects, int flowCoordinates)
    : Kernel(inputs, outputs, temporaries, slots, [.. faults, suspects + Advice])
{
    private const string Advice = " loses the coefficients to cancellation beside a singular point. "
        + "Use a form that is smooth there, such as DaMath.Sinc, DaMath.RotationExp or a series, or a lower order";

    internal int CancellationFault { get; } = faults.Length;

    /// <summary>The number of first inputs that the method itself takes.</summary>
    internal int Coordinates => flowCoordinates > 0 ? flowCoordinates : Inputs;

    /// <inheritdoc/>
    public sealed override void Expand(ReadOnlySpan<double> u, in Workspace w, Span<double> t) => ExpandAndRepair(u, in w, t);

    /// <summary>Expands, and returns whether the result differs from that of <see cref="ExpandAsWritten"/>.</summary>
    internal bool ExpandAndRepair(ReadOnlySpan<double> u, in Workspace w, Span<double> t)
    {
        var proximity = Proximity.Begin(w.Algebra, w.Watcher, suspected: true);
        for (int i = 0; i < Coordinates; i++)
        {
            proximity.NoteInput(w.Slot(i));
        }

        ExpandAsWritten(u, new Workspace(in w, proximity.Algebra, proximity), t);
        (bool near, bool thin) = proximity.End();
        return (near || thin) && Repair.Apply(this, u, in w, near, thin);
    }

    /// <summary>The output that holds the method's own value. In a flow, a component's slopes come before its residual.</summary>
    internal int ValueOf(int output) => output - output % (flowCoordinates + 1) + flowCoordinates;

    /// <summary>Evaluates polynomials, operation by operation.</summary>
    public abstract void ExpandAsWritten(ReadOnlySpan<double> u, in Workspace w, Span<double> t);
}
