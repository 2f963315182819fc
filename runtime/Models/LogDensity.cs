using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>All that was generated for a <see cref="LikelihoodAttribute"/> method, in coordinates z = <see cref="Forms"/>·x.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LogDensity
{
    /// <summary>The name of the method.</summary>
    public required string Name { get; init; }

    /// <summary>A row for each coordinate and a column for each state.</summary>
    public required double[] Forms { get; init; }

    /// <summary>The length of a reading.</summary>
    public required int Size { get; init; }

    /// <summary>The length of the kernel's <c>u</c>, which begins with the reading.</summary>
    public required int Uniforms { get; init; }

    /// <summary>Reads the model's parameters into the rest of <c>u</c>, given the time and the step.</summary>
    public required Action<double, double, Span<double>> Prepare { get; init; }

    /// <summary>The method itself.</summary>
    public required Kernel Values { get; init; }
}
