using System.ComponentModel;

namespace DaruffGen.CompilerServices;

/// <summary>
/// Truncated polynomials of one size, stored as flat coefficients. Generated code derives from this class to unroll
/// the product. Instances are immutable and safe to share between threads.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class Algebra
{
    private Monomials? monomials;

    /// <summary>Describes an algebra of a supported size.</summary>
    protected Algebra(int variables, int order)
    {
        if (Monomials.Refusal(variables, order) is { } reason)
        {
            throw new ArgumentException($"{variables} variables at order {order} are not supported: {reason}.");
        }

        (Variables, Order, Length) = (variables, order, (int)Monomials.Count(variables, order));
    }

    /// <summary>The number of independent variables.</summary>
    public int Variables { get; }

    /// <summary>The highest total degree.</summary>
    public int Order { get; }

    /// <summary>The number of coefficients.</summary>
    public int Length { get; }

    internal Monomials Monomials => monomials ??= new Monomials(Variables, Order);

    /// <summary>
    /// Writes the terms of a·b up to degree <paramref name="order"/> to <paramref name="result"/>, which must not overlap
    /// a factor. Coefficients of higher degree are neither read nor written.
    /// </summary>
    public abstract void Multiply(ref readonly double a, ref readonly double b, ref double result, int order);
}
