using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Calculus and analysis on the values of any DA type. Variables are numbered from 0, and matrices are row-major.</summary>
public static class DifferentialAlgebraExtensions
{
    /// <summary>The value at a deviation from the expansion point.</summary>
    public static double Evaluate<T>(this T x, params ReadOnlySpan<double> deviation)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        double value = 0;
        Polynomials.Evaluate(T.Algebra.Monomials, DaOperations.Read(in x), deviation, new Span<double>(ref value));
        return value;
    }

    /// <inheritdoc cref="TaylorMap.Derivative"/>
    public static T Derivative<T>(this T x, int variable)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T result = default;
        Polynomials.Derivative(T.Algebra.Monomials, variable, DaOperations.Read(in x), DaOperations.Write(ref result));
        return result;
    }

    /// <inheritdoc cref="TaylorMap.Integral"/>
    public static T Integral<T>(this T x, int variable)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T result = default;
        Polynomials.Integral(T.Algebra.Monomials, variable, DaOperations.Read(in x), DaOperations.Write(ref result));
        return result;
    }

    /// <inheritdoc cref="TaylorMap.Substitute"/>
    public static T Substitute<T>(this T x, int variable, double deviation)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        Polynomials.Substitute(T.Algebra.Monomials, variable, deviation, DaOperations.Write(ref x));
        return x;
    }

    /// <summary>The terms up to a degree.</summary>
    public static T Truncated<T>(this T x, int order)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        DaOperations.Write(ref x)[Polynomials.LengthAt(T.Algebra.Monomials, order)..].Clear();
        return x;
    }

    /// <summary>The polynomial with an argument put in the place of each variable's deviation.</summary>
    public static T Compose<T>(this T x, params T[] arguments)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(x).Compose(TaylorMap.From(arguments)).ToArray<T>()[0];

    /// <summary>The first derivatives at the expansion point.</summary>
    public static double[] Gradient<T>(this T x)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(x).Jacobian();

    /// <inheritdoc cref="TaylorMap.Jacobian"/>
    public static double[] Jacobian<T>(this T[] outputs)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(outputs).Jacobian();

    /// <summary>The matrix of second derivatives at the expansion point.</summary>
    public static double[] Hessian<T>(this T x)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(x).Hessian(0);

    /// <inheritdoc cref="TaylorMap.Invert"/>
    public static T[] Invert<T>(this T[] outputs)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(outputs).Invert().ToArray<T>();

    /// <summary>For each degree from 0, the sum of the absolute values of its coefficients.</summary>
    public static double[] NormsByOrder<T>(this T x)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(x).NormsByOrder(0);

    /// <summary>An interval that holds the polynomial while each deviation is within its radius, or within 1 if none are given.</summary>
    public static (double Lower, double Upper) Bounds<T>(this T x, params ReadOnlySpan<double> radii)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(x).Bounds(0, radii);

    /// <inheritdoc cref="TaylorMap.ConvergenceRadius"/>
    public static double ConvergenceRadius<T>(this T x, double? tolerance = null)
        where T : unmanaged, IDifferentialAlgebra<T> => TaylorMap.From(x).ConvergenceRadius(tolerance);

    /// <summary>The exact mean and variance of the polynomial when the deviation is Gaussian with zero mean and this covariance.</summary>
    public static (double Mean, double Variance) GaussianMoments<T>(this T x, ReadOnlySpan<double> covariance)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        (double[] mean, double[] variance) = TaylorMap.From(x).GaussianMoments(covariance);
        return (mean[0], variance[0]);
    }

    /// <summary>The polynomial as DACE writes a <c>DA</c>, with every digit.</summary>
    public static string ToDaceText<T>(this T x)
        where T : unmanaged, IDifferentialAlgebra<T> => DaceText.Write(T.Algebra.Monomials, DaOperations.Read(in x));
}
