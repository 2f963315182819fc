using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Finds what the dynamics do in time alone, before an interval is integrated.</summary>
internal sealed class Timetabler(Equations? dynamics) : TimeScan.ISignals
{
    private readonly TimeSweep[] sweeps = [.. TimeSweep.Of(dynamics)];
    private readonly double[] uniforms = new double[dynamics?.Uniforms ?? 0];
    private readonly double[] coordinates = new double[dynamics?.Coordinates ?? 0];
    private double length;

    public Timetable Timetable { get; } = new();

    public int Count => dynamics!.Motion is RoutineKernel ? coordinates.Length : dynamics.HiddenTime?.Length ?? uniforms.Length;

    /// <summary>Fills the <see cref="Timetable"/>.</summary>
    /// <param name="state">The state at the start.</param>
    /// <param name="prepared">The uniforms there.</param>
    /// <param name="from">The start.</param>
    /// <param name="to">The end.</param>
    public void Plan(ReadOnlySpan<double> state, ReadOnlySpan<double> prepared, double from, double to)
    {
        Timetable.Clear(from, to);
        if (dynamics is not { DependsOnTime: true })
        {
            return;
        }

        foreach (TimeSweep sweep in sweeps)
        {
            sweep.Enter(state, prepared, from, to, Timetable);
        }

        if (Count > 0 && dynamics is not { Motion: RoutineKernel, Timed.HiddenTime: [] })
        {
            length = to - from;
            Matrices.MultiplyTransposed(dynamics.Forms, state, state.Length, coordinates);
            TimeScan.Enter(this, from, to, Timetable);
        }

        Timetable.Sort();
    }

    // A routine does not tell what depends on the time alone, so its rates are sampled with the state held.
    public void Sample(double time, Span<double> values)
    {
        dynamics!.Prepare(time, length, uniforms);
        if (dynamics.Motion is RoutineKernel)
        {
            dynamics.Motion.Evaluate(uniforms, coordinates, values, []);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = uniforms[dynamics.HiddenTime?[i] ?? i];
        }
    }
}
