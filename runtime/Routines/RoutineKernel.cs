using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A routine as a kernel.</summary>
internal sealed class RoutineKernel(Routine routine) : LaneKernel(routine.Inputs, routine.Outputs, routine.Size, routine.Faults)
{
    public Routine Routine => routine;

    public override void Evaluate(ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> y, Span<double> t) => routine.Evaluate(u, x, y);

    public override void Expand(ReadOnlySpan<double> u, in Workspace w, Span<double> t)
    {
        Span<double> outputs = w.Slots(Inputs, Outputs);
        double fault = routine.Expand(u, w.Algebra, w.Slots(0, Inputs), outputs, Workspace.Stride(w.Algebra), w.Watcher);
        if (double.IsNaN(fault))
        {
            outputs.Fill(fault);
        }
    }
}
