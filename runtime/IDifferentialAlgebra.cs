using System.ComponentModel;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// A truncated Taylor polynomial. The generator implements this on each <see cref="DifferentialAlgebraAttribute"/>
/// struct, whose memory is exactly its coefficients; it is not meant to be implemented otherwise.
/// </summary>
public interface IDifferentialAlgebra<TSelf>
    where TSelf : unmanaged, IDifferentialAlgebra<TSelf>
{
    /// <summary>The size and the product of this type, for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    static abstract Algebra Algebra { get; }
}
