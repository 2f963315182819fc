namespace DaruffGen;

/// <summary>Makes a partial struct a number type whose values are truncated Taylor polynomials.</summary>
[AttributeUsage(AttributeTargets.Struct)]
public sealed class DifferentialAlgebraAttribute : Attribute
{
    /// <summary>The number of independent variables.</summary>
    public int Variables { get; set; }

    /// <summary>The highest total degree that is kept.</summary>
    public int Order { get; set; }
}
