using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Checks the expansions of a routine for cancellation. Without a graph to clear it, any routine may have some.</summary>
internal sealed class CheckedRoutine(Routine routine, Detour detour)
    : SingularKernel(routine.Inputs, routine.Outputs, 0, routine.Size, [], $"A division or root in '{routine.Name}'", flowCoordinates: 0)
{
    /// <summary>As <see cref="Routine.Expand"/>, but a thin piece is only reported.</summary>
    public static double Expand(
        Routine routine, ReadOnlySpan<double> u, Algebra algebra, ReadOnlySpan<double> x, Span<double> y, int stride,
        IBranchWatcher? watcher, Detour detour, out Thinness thinness)
    {
        var proximity = Proximity.Begin(algebra, next: null, suspected: false);
        for (int i = 0; i < routine.Inputs; i++)
        {
            proximity.NoteInput(x[(i * stride)..]);
        }

        double fault = routine.ExpandAsWritten(u, proximity.Algebra, x, y, stride, watcher, detour, out thinness);
        (bool near, bool thin) = proximity.End();
        return fault == 0 && (near || thin) ? new CheckedRoutine(routine, detour).Mend(u, algebra, x, y, stride, (near, thin)) : fault;
    }

    public override void ExpandAsWritten(ReadOnlySpan<double> u, in Workspace w, Span<double> t) =>
        routine.ExpandAsWritten(
            u, w.Algebra, w.Slots(0, Inputs), w.Slots(Inputs, Outputs), Workspace.Stride(w.Algebra), w.Watcher, detour, out _);

    private double Mend(ReadOnlySpan<double> u, Algebra algebra, ReadOnlySpan<double> x, Span<double> y, int stride, (bool Near, bool Thin) sign)
    {
        using var memory = new Scratch(Workspace.Size(Slots, algebra));
        var workspace = new Workspace(Slots, algebra, memory.Span);
        for (int slot = 0; slot < Slots; slot++)
        {
            ReadOnlySpan<double> polynomial = slot < Inputs ? x[(slot * stride)..] : y[((slot - Inputs) * stride)..];
            polynomial[..algebra.Length].CopyTo(workspace.Slot(slot));
        }

        Repair.Apply(this, u, in workspace, sign.Near, sign.Thin);
        if (workspace.Explain(this) is { } failure)
        {
            y.Fill(double.NaN);
            return routine.Note(failure);
        }

        for (int output = 0; output < Outputs; output++)
        {
            workspace.Slot(Inputs + output).CopyTo(y[(output * stride)..]);
        }

        return 0;
    }
}
