namespace DaruffGen;

// The numbers that describe a map.
public sealed partial class TaylorMap
{
    /// <summary>The first derivatives at the expansion point: a row for each output, a column for each variable.</summary>
    public double[] Jacobian() => [.. EachOutput(output => Polynomial(output).Slice(1, Variables).ToArray()).SelectMany(row => row)];

    /// <summary>The matrix of second derivatives of one output at the expansion point.</summary>
    /// <exception cref="InvalidOperationException">The order is 1.</exception>
    public double[] Hessian(int output)
    {
        RequireSecondOrder("A Hessian");
        ReadOnlySpan<double> x = Polynomial(output);
        var hessian = new double[Variables * Variables];
        for (int i = 0; i < Variables; i++)
        {
            for (int j = 0; j < Variables; j++)
            {
                hessian[i * Variables + j] = (i == j ? 2 : 1) * x[Algebra.Monomials.Times(1 + i, j)];
            }
        }

        return hessian;
    }

    /// <summary>For each degree from 0, the sum of the absolute values of its coefficients in one output.</summary>
    public double[] NormsByOrder(int output)
    {
        ReadOnlySpan<double> x = Polynomial(output);
        var norms = new double[Order + 1];
        for (int m = 0; m < x.Length; m++)
        {
            norms[Algebra.Monomials.Degree[m]] += Math.Abs(x[m]);
        }

        return norms;
    }

    /// <summary>
    /// An interval that holds one output, to rounding, while each deviation is within its radius, or within 1 if no radii
    /// are given. It bounds the polynomial term by term, so it may be wide, and says nothing of the terms above the order.
    /// </summary>
    public (double Lower, double Upper) Bounds(int output, params ReadOnlySpan<double> radii)
    {
        ReadOnlySpan<double> x = Polynomial(output);
        radii = radii.IsEmpty ? Enumerable.Repeat(1.0, Variables).ToArray() : radii;
        Vectors.RequireFinite(radii, Variables, nameof(radii));
        var powers = new double[x.Length];
        Polynomials.Powers(Algebra.Monomials, radii, powers);
        double lower = 0, upper = 0;
        for (int m = 1; m < x.Length; m++)
        {
            double term = x[m] * powers[m];
            bool keepsSign = Algebra.Monomials.Exponents(m).ToArray().All(byte.IsEvenInteger);
            lower += keepsSign ? Math.Min(term, 0) : -Math.Abs(term);
            upper += keepsSign ? Math.Max(term, 0) : Math.Abs(term);
        }

        return (x[0] + lower, x[0] + upper);
    }

    /// <summary>
    /// An estimate, not a bound, of how far every variable may deviate: from a geometric law fitted to the norms by order.
    /// It is infinite when no output has terms of two degrees above 0 to fit.
    /// </summary>
    /// <param name="tolerance">
    /// Without it, the radius is where the series stops converging. With it, the radius is where the first degree that was cut reaches this size.
    /// </param>
    /// <exception cref="InvalidOperationException">The order is 1.</exception>
    public double ConvergenceRadius(double? tolerance = null)
    {
        RequireSecondOrder("A convergence radius");
        if (tolerance is not (null or > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(tolerance), tolerance, "The tolerance must be positive.");
        }

        return EachOutput(output => Radius(NormsByOrder(output), tolerance)).Min();
    }

    /// <summary>The exact mean and covariance of the polynomials when the deviation is Gaussian with zero mean and this covariance.</summary>
    public (double[] Mean, double[] Covariance) GaussianMoments(ReadOnlySpan<double> covariance)
    {
        Matrices.RequireCovariance(covariance, Variables, nameof(covariance));
        double[] factor = new double[covariance.Length], mean = new double[Outputs], spread = new double[Outputs * Outputs];
        Matrices.Factor(covariance, Variables, factor);
        new GaussianMoments(Algebra, Outputs).Compute(coefficients, factor, mean, spread);
        return (mean, spread);
    }

    private static double Radius(double[] norms, double? tolerance)
    {
        (int Degree, double Log)[] points = [.. norms.Index().Skip(1).Where(norm => norm.Item != 0).Select(norm => (norm.Index, Math.Log(norm.Item)))];
        if (points.Length < 2)
        {
            return double.PositiveInfinity;
        }

        double degree = points.Average(point => point.Degree), log = points.Average(point => point.Log);
        double slope = points.Sum(point => (point.Degree - degree) * point.Log) / points.Sum(point => (point.Degree - degree) * point.Degree);
        double firstCut = log + slope * (norms.Length - degree);
        return Math.Exp(tolerance is { } size ? (Math.Log(size) - firstCut) / norms.Length : -slope);
    }

    private void RequireSecondOrder(string what)
    {
        if (Order < 2)
        {
            throw new InvalidOperationException($"{what} needs an order of at least 2.");
        }
    }
}
