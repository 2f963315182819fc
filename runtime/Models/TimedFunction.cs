using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>A method of the state and the time, on numbers and on polynomials.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TimedFunction
{
    /// <summary>The name of the method.</summary>
    public required string Name { get; init; }

    /// <summary>A row for each state that the kernel takes, or null if it takes them all. A further input is the time.</summary>
    public double[]? Forms { get; init; }

    /// <summary>The length of the kernels' <c>u</c>.</summary>
    public required int Uniforms { get; init; }

    /// <summary>Reads the model's parameters into <c>u</c>, given the time and the step.</summary>
    public required Action<double, double, Span<double>> Prepare { get; init; }

    /// <summary>Whether <see cref="Prepare"/> uses the time.</summary>
    public required bool HidesTime { get; init; }

    /// <summary>The method itself.</summary>
    public required Kernel Values { get; init; }

    /// <summary>Its switches and narrow features, in the whole state and the time. Null if none are known.</summary>
    public Pieces? Pieces { get; init; }
}
