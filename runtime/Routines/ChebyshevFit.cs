namespace DaruffGen;

/// <summary>The first Taylor coefficients of a function at 0, from values on both sides of it. A kink or a jump makes them vague.</summary>
internal sealed class ChebyshevFit
{
    private const int Nodes = 16, TailLength = 4, HighestDegree = 8;

    // How many times its estimate an error may be, and the share of the terms that a coefficient may be off by anyway.
    private const double Margin = 10, Accurate = 1e-7;

    private static readonly double[][] Basis = ChebyshevPolynomials();

    private readonly double[] amplitudes = new double[Nodes];
    private readonly double width;
    private readonly double noise;

    public ChebyshevFit(Func<double, double> function, double width)
    {
        this.width = width;
        for (int node = 0; node < Nodes; node++)
        {
            double angle = Math.PI * (node + 0.5) / Nodes, value = function(width * Math.Cos(angle));
            for (int k = 0; k < Nodes; k++)
            {
                amplitudes[k] += (k == 0 ? 1 : 2) * value * Math.Cos(k * angle) / Nodes;
            }
        }

        noise = amplitudes[^TailLength..].Max(Math.Abs) + NoisyAlgebra.Rounding * amplitudes.Sum(Math.Abs);
    }

    /// <summary>Whether a series has the function's value, up to a jump, but surely not all its other coefficients.</summary>
    public bool Contradicts(double[] series, double jump)
    {
        (double value, double doubt) = Coefficient(0);
        if (!(Math.Abs(value - series[0]) <= doubt + jump))
        {
            return false;
        }

        double size = 0;
        for (int degree = 1; degree < series.Length && degree <= HighestDegree; degree++)
        {
            (value, doubt) = Coefficient(degree);
            size = Math.Max(size, Math.Abs(value));
            if (Math.Abs(value - series[degree]) > doubt + Accurate * size)
            {
                return true;
            }
        }

        return false;
    }

    private static double[][] ChebyshevPolynomials()
    {
        double[][] basis = [.. Enumerable.Range(0, Nodes).Select(_ => new double[Nodes])];
        basis[0][0] = basis[1][1] = 1;
        for (int k = 2; k < Nodes; k++)
        {
            for (int degree = 0; degree <= k; degree++)
            {
                basis[k][degree] = (degree > 0 ? 2 * basis[k - 1][degree - 1] : 0) - basis[k - 2][degree];
            }
        }

        return basis;
    }

    private (double Value, double Doubt) Coefficient(int degree)
    {
        double value = 0, gain = 0, scale = Math.Pow(width, degree);
        for (int k = 0; k < Nodes; k++)
        {
            value += amplitudes[k] * Basis[k][degree];
            gain += Math.Abs(Basis[k][degree]);
        }

        return (value / scale, Margin * noise * gain / scale);
    }
}
