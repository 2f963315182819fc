using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// The Radau IIA method of order 15: a polynomial from the start of the step whose slope equals the rates at eight nodes, the last
/// of which is the end. It damps a decaying mode however long the step is. The numbers are computed from that definition.
/// </summary>
internal static class Radau
{
    /// <summary>It is even, so the eigenvalues of the stage matrix come in complex pairs.</summary>
    public const int Stages = 8;

    /// <summary>The fractions of the step at which the stages lie.</summary>
    public static readonly double[] Nodes = [.. Enumerable.Range(0, Stages).Select(FindNode)];

    /// <summary>The stage matrix A by rows: stage i lies step·Σ A[i, j]·rate[j] from the start.</summary>
    public static readonly double[] Matrix = [.. Nodes.SelectMany(end => Nodes.Select((_, own) => Integral(own, end)))];

    public static ReadOnlySpan<double> Row(int stage) => Matrix.AsSpan(stage * Stages, Stages);

    /// <summary>The weights of the stages' distances from the start in the polynomial's distance at a fraction of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dense(double fraction, Span<double> weights)
    {
        for (int stage = 0; stage < Stages; stage++)
        {
            weights[stage] = Basis(stage, fraction) * (fraction / Nodes[stage]);
        }
    }

    /// <summary>The polynomial that is 1 at one node and 0 at the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Basis(int own, double fraction)
    {
        double above = 1, below = 1;
        for (int other = 0; other < Stages; other++)
        {
            if (other != own)
            {
                above *= fraction - Nodes[other];
                below *= Nodes[own] - Nodes[other];
            }
        }

        return above / below;
    }

    /// <summary>The weights of the same distances in the polynomial's slope, at a fraction that is not a node.</summary>
    public static double[] Slope(double fraction)
    {
        double[] weights = new double[Stages];
        double all = Nodes.Sum(node => 1 / (fraction - node));
        for (int stage = 0; stage < Stages; stage++)
        {
            double others = all - (1 / (fraction - Nodes[stage]));
            weights[stage] = Basis(stage, fraction) * (1 + (fraction * others)) / Nodes[stage];
        }

        return weights;
    }

    // The nodes are where the Legendre polynomials of the last two degrees agree. Each lies close to its Chebyshev counterpart.
    private static double FindNode(int stage)
    {
        if (stage == Stages - 1)
        {
            return 1;
        }

        double low = -Math.Cos(Math.PI * (stage + 0.25) / Stages);
        double high = -Math.Cos(Math.PI * (stage + 1.25) / Stages);
        bool risesThere = Gap(low) < 0;
        for (int halving = 0; halving < 64; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = Gap(middle) < 0 == risesThere ? (middle, high) : (low, middle);
        }

        return (1 + low) / 2;

        static double Gap(double x) => Legendre(Stages, x) - Legendre(Stages - 1, x);
    }

    private static double Legendre(int degree, double x)
    {
        double lower = 0, value = 1;
        for (int m = 0; m < degree; m++)
        {
            (lower, value) = (value, ((((2 * m) + 1) * x * value) - (m * lower)) / (m + 1));
        }

        return value;
    }

    // By the quadrature of the nodes themselves, which is exact here and loses no digits, as powers of the fraction would.
    private static double Integral(int own, double end)
    {
        double sum = 0, total = 0;
        foreach (double node in Nodes)
        {
            double weight = node / Math.Pow(Legendre(Stages - 1, (2 * node) - 1), 2);
            sum += weight * Basis(own, end * node);
            total += weight;
        }

        return end * sum / total;
    }
}
