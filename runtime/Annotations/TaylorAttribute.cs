namespace DaruffGen;

/// <summary>
/// Generates <c>NameTaylor</c>, which expands the method about a point as a <see cref="TaylorMap"/>,
/// and an overload of the method on any <see cref="IDifferentialAlgebra{TSelf}"/> type.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class TaylorAttribute : Attribute
{
    /// <summary>The highest total degree that is kept.</summary>
    public int Order { get; set; }

    /// <summary>The number of variables. Needed when they arrive in a span.</summary>
    public int Variables { get; set; }

    /// <summary>The number of outputs. Needed when they leave in a span.</summary>
    public int Outputs { get; set; }
}
