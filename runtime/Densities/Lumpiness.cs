using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Finds fine structure that moments do not show, such as the lobes of a phase under a Gaussian envelope. The particles then lie
/// nearer to each other than a Gaussian's would. The measure is the entropy estimate of Kozachenko and Leonenko (1987).
/// </summary>
internal static class Lumpiness
{
    /// <summary>In more dimensions, neighbours are too far apart to show anything.</summary>
    public const int MostDimensions = 6;

    private const int Probes = 192, MostBlocks = 48;
    private const double Euler = 0.5772156649;

    // By how much the entropy may fall short of a Gaussian's, beyond this many standard errors of 1.3/√probes.
    private const double Allowance = 0.1, Chance = 4 * 1.3;

    /// <summary>Whether a whitened cloud is lumpy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsLumpy(Cloud cloud)
    {
        int d = cloud.States, blocks = Math.Min(MostBlocks, cloud.Particles.Blocks), count = Math.Min(cloud.Count, blocks * Block.Lanes);
        Span<double> probe = stackalloc double[d];
        double total = 0, gap = 0, weight = 0, squares = 0;
        for (int p = 0; p < count; p++)
        {
            total += cloud.Weights[p];
        }

        for (int p = 0; p < count; p += Math.Max(1, count / Probes))
        {
            cloud.Particles.Get(p, probe);
            double own = cloud.Weights[p], nearest = own > 0 ? NearestSquared(cloud.Particles, blocks, probe) : double.PositiveInfinity;
            if (double.IsFinite(nearest))
            {
                double seen = Math.Log(own / total) - 0.5 * d * Math.Log(nearest) - LogUnitBall(d) - Euler;
                gap += own * (seen + 0.5 * (Vectors.Dot(probe, probe) + d * Math.Log(Math.Tau)));
                weight += own;
                squares += own * own;
            }
        }

        return gap > Allowance * weight + Chance * Math.Sqrt(squares);
    }

    private static double LogUnitBall(int d) => d < 2 ? d * Math.Log(2) : LogUnitBall(d - 2) + Math.Log(Math.Tau / d);

    // Copies of the probe itself do not count.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double NearestSquared(Ensemble particles, int blocks, ReadOnlySpan<double> probe)
    {
        var nearest = new Vector<double>(double.PositiveInfinity);
        for (int block = 0; block < blocks; block++)
        {
            Span<Vector<double>> rows = particles.Block(block).AsVectors();
            for (int lane = 0, perRow = Block.Lanes / Vector<double>.Count; lane < perRow; lane++)
            {
                Vector<double> square = default;
                for (int i = 0; i < probe.Length; i++)
                {
                    Vector<double> difference = rows[i * perRow + lane] - new Vector<double>(probe[i]);
                    square += difference * difference;
                }

                nearest = Vector.ConditionalSelect(Vector.GreaterThan<double>(square, new(1e-24)), Vector.MinNative(nearest, square), nearest);
            }
        }

        double result = double.PositiveInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            result = Math.Min(result, nearest[lane]);
        }

        return result;
    }
}
