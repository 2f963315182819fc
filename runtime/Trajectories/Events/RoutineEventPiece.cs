using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>A piece of an event that is a routine: the way that one run took through its statements.</summary>
internal sealed class RoutineEventPiece : IEventPiece
{
    private readonly TimedKernel kernel;
    private readonly ScriptedRoutine routine;
    private readonly ScriptMonitors monitors;
    private readonly double[] inputs;

    public RoutineEventPiece(Routine source, TimedKernel kernel)
    {
        this.kernel = kernel;
        routine = new ScriptedRoutine(source) { TracesTime = false };
        monitors = new ScriptMonitors(routine.Script);
        inputs = new double[source.Inputs + 1];
    }

    public int Margins => routine.Script.Margins;

    public ReadOnlySpan<MonitorKind> Kinds => monitors.Kinds;

    public void Choose(ReadOnlySpan<double> point)
    {
        routine.Record(kernel.Uniforms(point[^1]), InputsAt(point));
        monitors.Choose();
    }

    public void Monitor(ReadOnlySpan<double> point, Span<double> values)
    {
        routine.Script.KeepsMargins = true;
        routine.Evaluate(kernel.Uniforms(point[^1]), InputsAt(point), stackalloc double[1]);
        monitors.Read(values);
    }

    private double[] InputsAt(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < inputs.Length - 1; i++)
        {
            inputs[i] = point[kernel.Places[i]];
        }

        inputs[^1] = point[^1];
        return inputs;
    }
}
