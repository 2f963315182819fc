using System.Numerics;
using DaruffGen.CompilerServices;

namespace DaruffGen;

// The operations that make one map from others.
public sealed partial class TaylorMap
    : IAdditionOperators<TaylorMap, TaylorMap, TaylorMap>,
      ISubtractionOperators<TaylorMap, TaylorMap, TaylorMap>,
      IUnaryNegationOperators<TaylorMap, TaylorMap>,
      IMultiplyOperators<TaylorMap, double, TaylorMap>
{
    /// <summary>The sum of two maps of the same size.</summary>
    public static TaylorMap operator +(TaylorMap left, TaylorMap right) => Add(left, 1, right);

    /// <summary>The difference of two maps of the same size.</summary>
    public static TaylorMap operator -(TaylorMap left, TaylorMap right) => Add(left, -1, right);

    /// <summary>Every output negated.</summary>
    public static TaylorMap operator -(TaylorMap value) => -1 * value;

    /// <summary>Every output times a number.</summary>
    public static TaylorMap operator *(TaylorMap left, double right) => right * left;

    /// <summary>Every output times a number.</summary>
    public static TaylorMap operator *(double left, TaylorMap right)
    {
        ArgumentNullException.ThrowIfNull(right);
        return right.Transform((x, result) => Vectors.Scale(result, left, x));
    }

    /// <summary>The derivative by one variable. Its terms of the top degree are not known, and are left zero.</summary>
    public TaylorMap Derivative(int variable) => Transform((x, result) => Polynomials.Derivative(Algebra.Monomials, variable, x, result));

    /// <summary>The integral over one variable from the expansion point. Terms that rise above the order are cut.</summary>
    public TaylorMap Integral(int variable) => Transform((x, result) => Polynomials.Integral(Algebra.Monomials, variable, x, result));

    /// <summary>Partial evaluation: fixes the deviation of one variable. The others keep their numbers.</summary>
    public TaylorMap Substitute(int variable, double deviation) => Transform((x, result) =>
    {
        x.CopyTo(result);
        Polynomials.Substitute(Algebra.Monomials, variable, deviation, result);
    });

    /// <summary>The terms up to a degree, as a map of that order, or of order 1 for degree 0.</summary>
    public TaylorMap Truncated(int order)
    {
        int kept = Polynomials.LengthAt(Algebra.Monomials, order);
        return Transform((x, result) => x[..kept].CopyTo(result), Algebra.Truncated(Math.Clamp(order, 1, Order)));
    }

    /// <summary>The deviation of the outputs from their values at the expansion point.</summary>
    public TaylorMap WithoutConstantPart() => Transform((x, result) => x[1..].CopyTo(result[1..]));

    /// <summary>
    /// The map δ ↦ this(inner(δ)), to the lower of the two orders. The outputs of <paramref name="inner"/> are taken as
    /// deviations: if this map was expanded about their constant part, pass <c>inner.WithoutConstantPart()</c>.
    /// </summary>
    public TaylorMap Compose(TaylorMap inner)
    {
        ArgumentNullException.ThrowIfNull(inner);
        if (inner.Outputs != Variables)
        {
            throw new ArgumentException($"Composition needs one polynomial for each of {Variables} variables, but was given {inner.Outputs}.", nameof(inner));
        }

        inner = inner.Order > Order ? inner.Truncated(Order) : inner;
        var result = new double[Outputs * inner.Algebra.Length];
        new Composer(inner.Algebra, Algebra.Monomials).Compose(coefficients, inner.coefficients, result);
        return new TaylorMap(inner.Algebra, result);
    }

    /// <summary>
    /// The inverse map, from the deviation of the outputs from their constant part back to the deviation of the variables.
    /// There must be as many outputs as variables.
    /// </summary>
    /// <exception cref="ExpansionException">The Jacobian is singular.</exception>
    public TaylorMap Invert() => Outputs == Variables
        ? new TaylorMap(Algebra, MapInversion.Invert(Algebra, coefficients, Jacobian()))
        : throw new InvalidOperationException($"Only a map with as many outputs as variables has an inverse, but this has {Outputs} and {Variables}.");

    private static TaylorMap Add(TaylorMap left, double factor, TaylorMap right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        (int, int, int) first = (left.Outputs, left.Variables, left.Order), second = (right.Outputs, right.Variables, right.Order);
        if (first != second)
        {
            throw new ArgumentException($"The maps must have the same outputs, variables and order, but have {first} and {second}.");
        }

        var sum = new double[left.coefficients.Length];
        Vectors.Combine(sum, 1, left.coefficients, factor, right.coefficients);
        return new TaylorMap(left.Algebra, sum);
    }

    /// <summary>Writes each polynomial of a new map, which starts as zeros, from the same one of this map.</summary>
    private TaylorMap Transform(Action<ReadOnlySpan<double>, Span<double>> operation, Algebra? target = null)
    {
        target ??= Algebra;
        var result = new double[Outputs * target.Length];
        for (int output = 0; output < Outputs; output++)
        {
            operation(Polynomial(output), result.AsSpan(output * target.Length, target.Length));
        }

        return new TaylorMap(target, result);
    }
}
