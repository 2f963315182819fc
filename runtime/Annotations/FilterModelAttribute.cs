namespace DaruffGen;

/// <summary>
/// Makes a partial class a model for the filters. It has at most one <see cref="DynamicsAttribute"/> method,
/// at most one <see cref="ProcessNoiseAttribute"/> method and any number of <see cref="MeasurementAttribute"/> and
/// <see cref="LikelihoodAttribute"/> methods.
/// Its fields and properties are parameters that may change between steps.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FilterModelAttribute : Attribute
{
    /// <summary>The length of the state vector.</summary>
    public int States { get; set; }

    /// <summary>The order of the polynomial maps.</summary>
    public int Order { get; set; }

    /// <summary>The indices of the states that are angles in radians.</summary>
    public int[] Angles { get; set; } = [];

    /// <summary>The first index of each run of four states that is a unit quaternion.</summary>
    public int[] Quaternions { get; set; } = [];
}
