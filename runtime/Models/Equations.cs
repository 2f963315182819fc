using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// All that was generated for one method of a filter model. The kernels work in coordinates z = <see cref="Forms"/>·x,
/// the fewest linear combinations of the states that the method needs.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Equations
{
    private Action<double, double, Span<double>> prepare = null!;
    private Equations? timed;

    /// <summary>The name of the method.</summary>
    public required string Name { get; init; }

    /// <summary>A row for each coordinate and a column for each state.</summary>
    public required double[] Forms { get; init; }

    /// <summary>Polynomials in the coordinates.</summary>
    public required Algebra Algebra { get; init; }

    /// <summary>The length of the kernels' <c>u</c>.</summary>
    public required int Uniforms { get; init; }

    /// <summary>Reads the model's parameters into <c>u</c>, given the time and the step.</summary>
    public required Action<double, double, Span<double>> Prepare { get => prepare; init => prepare = value; }

    /// <summary>Whether <see cref="Prepare"/> uses the time.</summary>
    public required bool DependsOnTime { get; init; }

    /// <summary>The method's outputs, then their Jacobian by rows. Entries that are always zero are not written.</summary>
    public required Kernel Linearization { get; init; }

    /// <summary>
    /// For dynamics, the method itself. For a measurement, the flow: from the coordinates and the lower triangle of their
    /// covariance P, each component's column of P·Hᵀ and then its residual, both weighted.
    /// </summary>
    public required Kernel Motion { get; init; }

    /// <summary>For a measurement, the method itself on every number type. Null in a model that release 1.0 compiled.</summary>
    public Kernel? Values { get; init; }

    /// <summary>The coordinates in which the method is not linear. Null if that is not known.</summary>
    public int[]? Bends { get; init; }

    /// <summary>For dynamics, the coordinates that each output depends on. Null if that is not known.</summary>
    public int[][]? Reads { get; init; }

    /// <summary>The outputs of a measurement that are angles.</summary>
    public int[] Angles { get; init; } = [];

    /// <summary>The first outputs of a measurement's quaternions.</summary>
    public int[] Quaternions { get; init; } = [];

    internal bool IsLinear => Bends is [];

    internal int Coordinates => Linearization.Inputs;

    internal int Outputs => Linearization.Outputs / (Coordinates + 1);

    /// <summary>The same equations, with their parameters from elsewhere.</summary>
    internal Equations Reading(Action<double, double, Span<double>> parameters, Equations? timed)
    {
        var copy = (Equations)MemberwiseClone();
        copy.prepare = parameters;
        copy.timed = timed;
        return copy;
    }

    /// <summary>The state that a coordinate stands for, if its form picks just one, as those of dynamics do.</summary>
    internal int StateOf(int coordinate)
    {
        int states = Forms.Length / Coordinates;
        return Forms.AsSpan(coordinate * states, states).IndexOf(1.0);
    }
}
