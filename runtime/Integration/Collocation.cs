using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Integrals of the polynomial that passes through values at given nodes.</summary>
internal static class Collocation
{
    /// <summary>The integral from 0 to θ of the polynomial that is 1 at one node and 0 at the others: its coefficients of θ, θ², …</summary>
    public static double[] IntegratedBasis(ReadOnlySpan<double> nodes, int own)
    {
        double[] basis = new double[nodes.Length];
        basis[0] = 1;
        for (int other = 0; other < nodes.Length; other++)
        {
            for (int power = basis.Length - 1; power >= 0 && other != own; power--)
            {
                double lower = power > 0 ? basis[power - 1] : 0;
                basis[power] = (lower - (nodes[other] * basis[power])) / (nodes[own] - nodes[other]);
            }
        }

        return [.. basis.Select((coefficient, power) => coefficient / (power + 1))];
    }

    /// <summary>The value of such an integral.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(ReadOnlySpan<double> integral, double fraction)
    {
        double sum = 0;
        for (int power = integral.Length - 1; power >= 0; power--)
        {
            sum = (sum + integral[power]) * fraction;
        }

        return sum;
    }
}
