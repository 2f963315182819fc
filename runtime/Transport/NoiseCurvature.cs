using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>Judges whether the dynamics are straight enough, over an interval, to carry process noise by their Jacobian at the mean.</summary>
internal static class NoiseCurvature
{
    // The share of a variance that may be wrong, and how far a particle's own rate of growth times the step may be from the mean's.
    private const double LargestError = 0.05, LargestRateError = 0.2;

    private const double LeastPortion = 1.0 / 32;

    /// <summary>
    /// Whether the last interval was short enough. The share of its variance that may be wrong is how far the curvature of the
    /// dynamics moves a point one σ out, in σ, times the share that is noise.
    /// </summary>
    /// <param name="dynamics">Has just been propagated.</param>
    /// <param name="time">The end of its interval.</param>
    /// <param name="portion">Its share of the whole prediction, whose steps share the error that is allowed.</param>
    /// <param name="locally">Whether the noise must also be right in each part of the cloud, which may be far narrower than the whole.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsSmall(LinearizedDynamics dynamics, double time, double portion, bool locally)
    {
        int n = dynamics.Mean.Length;
        using var scratch = new Scratch(3 * n * n + 5 * n);
        var memory = new Carver(scratch.Span);
        Span<double> total = memory.Take(n * n), root = memory.Take(n * n), slopes = memory.Take(n * n);
        Span<double> centre = memory.Take(n), offset = memory.Take(n), probe = memory.Take(n), moved = memory.Take(n), sigmas = memory.Take(n);
        dynamics.Noise.CopyTo(total);
        Roots.AddSquare(total, dynamics.Factor, n);
        int rank = Matrices.Factor(total, n, root);
        dynamics.Linearize(time, dynamics.Mean, centre);
        dynamics.Jacobian.CopyTo(slopes);
        double share = 0, curvature = 0;
        for (int i = 0; i < n; i++)
        {
            sigmas[i] = Math.Sqrt(total[i * n + i]);
            share = sigmas[i] > 0 ? Math.Max(share, dynamics.Noise[i * n + i] / total[i * n + i]) : share;
        }

        for (int number = 0; number < ProbeCount(rank) && share > 0; number++)
        {
            WriteOffset(root, rank, number, offset);
            Vectors.Combine(probe, 1, dynamics.Mean, 1, offset);
            dynamics.Linearize(time, probe, moved);
            if (locally && RateDifference(dynamics.Jacobian, slopes, n) * dynamics.Step > LargestRateError)
            {
                return false;
            }

            for (int i = 0; i < n; i++)
            {
                // A probe outside the model's domain says nothing. A state without spread that the curvature moves says much.
                double miss = Math.Abs(moved[i] - centre[i] - Vectors.Dot(offset, slopes[(i * n)..]));
                bool counts = double.IsFinite(miss) && miss > 1e-14 * Math.Abs(moved[i]);
                curvature = counts ? Math.Max(curvature, miss * dynamics.Step / sigmas[i]) : curvature;
            }
        }

        return curvature * share <= LargestError * Math.Max(portion, LeastPortion);
    }

    // The size of the eigenvalues of a − b, roughly, from the diagonal of its square. That has the unit of a rate whatever the states' units.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double RateDifference(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int n)
    {
        double largest = 0;
        for (int i = 0; i < n; i++)
        {
            double square = 0;
            for (int j = 0; j < n; j++)
            {
                square += Math.Abs((a[i * n + j] - b[i * n + j]) * (a[j * n + i] - b[j * n + i]));
            }

            largest = Math.Max(largest, square);
        }

        return Math.Sqrt(largest);
    }

    // Each axis alone. Then all at once, which shows products of two states: in both senses, and with the signs that tell any two axes apart.
    private static int ProbeCount(int rank) => rank == 0 ? 0 : rank + 2 + (rank > 1 ? BitOperations.Log2((uint)rank - 1) + 1 : 0);

    private static void WriteOffset(ReadOnlySpan<double> root, int rank, int number, Span<double> offset)
    {
        Span<double> amounts = stackalloc double[rank];
        for (int axis = 0, pattern = number - rank; axis < rank; axis++)
        {
            bool negative = pattern == 1 || (pattern > 1 && (axis >> (pattern - 2) & 1) == 1);
            amounts[axis] = pattern < 0 ? (axis == number ? 1 : 0) : negative ? -1 : 1;
        }

        for (int i = 0; i < offset.Length; i++)
        {
            offset[i] = Vectors.Dot(amounts, root[(i * offset.Length)..]);
        }
    }
}
