using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>The mean and covariance (divided by the count) of an ensemble, in one pass about one of its particles.</summary>
internal sealed class Moments
{
    private readonly Passes passes;
    private readonly BlockWork sum;
    private readonly double[] origin;
    private Ensemble? particles;
    private Weights? weights;

    public Moments(int mostStates, Passes passes) => (this.passes, sum, origin) = (passes, Sum, new double[mostStates]);

    public void Measure(Cloud cloud) => Measure(cloud.Particles, cloud.Weights, cloud.Mean, cloud.Covariance);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Ensemble ensemble, Weights weights, Span<double> mean, Span<double> covariance)
    {
        int n = ensemble.States;
        (particles, this.weights) = (ensemble, weights);
        ensemble.Pad();
        ensemble.Get(weights.AreEqual ? 0 : Heaviest(weights), origin);
        ReadOnlySpan<double> sums = passes.Run(sum, ensemble.Blocks, 2 * n + 1, n * (n + 1), Passes.Light);
        double total = weights.AreEqual ? ensemble.Count : 1;
        for (int i = 0; i < n; i++)
        {
            ReadOnlySpan<double> row = sums[(i * (n + 1))..];
            mean[i] = row[0] / total;
            for (int j = 0; j <= i; j++)
            {
                covariance[i * n + j] = covariance[j * n + i] = row[1 + j] / total - mean[i] * mean[j];
            }
        }

        Vectors.AddScaled(mean[..n], 1, origin);
    }

    // A particle without weight may lie far from the others, where it would cost the sums their digits.
    private static int Heaviest(Weights weights)
    {
        int best = 0;
        for (int particle = 1; particle < weights.Count; particle++)
        {
            best = weights[particle] > weights[best] ? particle : best;
        }

        return best;
    }

    // With equal weights the padding repeats the origin, and so adds nothing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int block, Span<double> scratch, Span<double> sums)
    {
        int n = particles!.States;
        Span<double> deviations = scratch.Rows(1, n), weighted = weights!.AreEqual ? deviations : scratch.Rows(1 + n, n);
        RowOperations.FillOnes(scratch);
        Block.Subtract(particles.Block(block), origin.AsSpan(0, n), deviations);
        if (!weights.AreEqual)
        {
            Block.Scale(deviations, weights.Row(block), weighted);
        }

        CrossSums.Add(weighted, scratch.Rows(0, 1 + n), sums, symmetric: true);
    }
}
