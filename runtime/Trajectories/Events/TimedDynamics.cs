using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Finds the translation of a model's dynamics that shows most of how they read the time.</summary>
internal static class TimedDynamics
{
    // Where the generator puts the time among the uniforms of a routine of the dynamics.
    private const int TimeAt = 0;

    public static TimedFunction Of(ModelDescription model)
    {
        Equations dynamics = model.Dynamics!;
        return dynamics.Timed is { HiddenTime: [], Motion: RoutineKernel traced } timed
            ? Describe(timed, new RoutineKernel(WithTimeAsInput(traced.Routine)), hidesTime: false)
            : model.TimedDynamics?.Invoke() ?? Describe(dynamics, dynamics.Motion, dynamics.DependsOnTime);
    }

    /// <summary>Whether the smooth pieces of the dynamics know only to first order how they change with the time.</summary>
    public static bool IsHiddenFromPieces(Equations dynamics) =>
        (dynamics.Motion is RoutineKernel ? TimedUniforms.OfRoutine(dynamics) : new TimedUniforms(dynamics)).HidesTime;

    private static TimedFunction Describe(Equations equations, Kernel values, bool hidesTime) => new()
    {
        Name = equations.Name,
        Forms = equations.Forms,
        Uniforms = equations.Uniforms,
        Prepare = equations.Prepare,
        HidesTime = hidesTime,
        Values = values,
    };

    private static Routine WithTimeAsInput(Routine source) => new(
        source.Name,
        source.Inputs + 1,
        source.Outputs,
        (u, x, y) => source.Evaluate(At(x[^1], u, stackalloc double[u.Length]), x[..^1], y),
        (u, x, y) => source.Traced(At(x[^1], u, stackalloc double[u.Length]), x[..^1], y));

    private static Span<double> At(double time, ReadOnlySpan<double> uniforms, Span<double> copy)
    {
        uniforms.CopyTo(copy);
        copy[TimeAt] = time;
        return copy;
    }
}
