using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>An immutable vector of Taylor polynomials in the deviation from an expansion point.</summary>
public sealed partial class TaylorMap
{
    private readonly double[] coefficients;

    /// <summary>Takes ownership of the coefficients: one polynomial after another, in the order of <see cref="Monomials"/>.</summary>
    internal TaylorMap(Algebra algebra, double[] coefficients) => (Algebra, this.coefficients) = (algebra, coefficients);

    /// <summary>The number of variables.</summary>
    public int Variables => Algebra.Variables;

    /// <summary>The highest total degree.</summary>
    public int Order => Algebra.Order;

    /// <summary>The number of polynomials.</summary>
    public int Outputs => coefficients.Length / Algebra.Length;

    internal Algebra Algebra { get; }

    internal ReadOnlySpan<double> Coefficients => coefficients;
}
