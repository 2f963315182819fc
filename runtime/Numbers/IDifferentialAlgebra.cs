using System.ComponentModel;
using System.Numerics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A truncated Taylor polynomial. The generator implements this on each <see cref="DifferentialAlgebraAttribute"/>
/// struct, whose memory is exactly its coefficients; it is not meant to be implemented otherwise.
/// </summary>
/// <remarks>
/// Equality looks at every coefficient. Ordering, signs and conversions to plain numbers look at the constant part,
/// so code that branches follows the path of the expansion point.
/// </remarks>
public partial interface IDifferentialAlgebra<TSelf> : IFloatingPointIeee754<TSelf>
    where TSelf : unmanaged, IDifferentialAlgebra<TSelf>
{
    /// <summary>The size and the product of this type, for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    static abstract Algebra Algebra { get; }

    /// <summary>The number of independent variables.</summary>
    static virtual int Variables => TSelf.Algebra.Variables;

    /// <summary>The highest total degree that is kept.</summary>
    static virtual int Order => TSelf.Algebra.Order;

    /// <summary>The value at the expansion point.</summary>
    double ConstantPart { get; }

    /// <summary>A constant polynomial.</summary>
    static abstract implicit operator TSelf(double value);

    /// <summary>The polynomial <paramref name="value"/> + δ, where δ is the deviation of the variable with this index, from 0.</summary>
    static virtual TSelf Variable(int index, double value = 0) => DaOperations.Variable<TSelf>(index, value);

    /// <summary>The Taylor coefficient of the monomial with these exponents, one for each variable.</summary>
    double Coefficient(params ReadOnlySpan<int> exponents);
}
