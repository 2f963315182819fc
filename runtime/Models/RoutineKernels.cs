using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>The kernels that the filters need of a method that is a routine.</summary>
/// <remarks>
/// Its uniforms end in the time, the step, the two numbers of a <see cref="Parameters{TModel}"/> ticket and a signature.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RoutineKernels
{
    /// <param name="routine">The method, on its coordinates.</param>
    /// <param name="angles">For a measurement, the outputs that are angles; otherwise null.</param>
    public RoutineKernels(Routine routine, int[]? angles)
    {
        ArgumentNullException.ThrowIfNull(routine);
        Values = routine.Kernel;
        Linearization = new RoutineLinearization(routine);
        Motion = angles is null ? Values : new RoutineFlow(routine, Linearization, angles);
    }

    /// <inheritdoc cref="Equations.Values"/>
    public Kernel Values { get; }

    /// <inheritdoc cref="Equations.Linearization"/>
    public Kernel Linearization { get; }

    /// <inheritdoc cref="Equations.Motion"/>
    public Kernel Motion { get; }
}
