using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Fits a <see cref="Mixture"/> to the first coordinates of a cloud by expectation maximisation. It doubles the components
/// while that pays for their parameters, cutting each along the axis that gains most.
/// </summary>
internal sealed class MixtureFit
{
    // In log-likelihood. Akaike's criterion has 1, which suits a density that is to predict; the search and repeated particles add to it.
    private const double PricePerParameter = 1.5;

    // The gain per particle at which iterations stop.
    private const double Settled = 2e-3;

    private const int Square = Mixture.MostDimensions * Mixture.MostDimensions;

    private readonly Passes passes;
    private readonly BlockWork expect;
    private readonly BlockWork cut;
    private readonly Mixture mixture = new();

    // For each component, the sums of its share times each feature.
    private readonly double[] statistics = new double[Mixture.MostComponents * Mixture.MostFeatures];
    private readonly double[] halves = new double[Mixture.MostComponents * Mixture.MostFeatures];
    private Cloud? cloud;

    public MixtureFit(Passes passes) => (this.passes, expect, cut) = (passes, Expect, Cut);

    private int Features => mixture.Features;

    private int ScratchRows => Features + 2 * mixture.Components + 1;

    /// <summary>Writes the best mixture, and returns the mean of its log density over the cloud.</summary>
    /// <param name="points">Whitened.</param>
    /// <param name="dimensions">How many of their first coordinates to fit.</param>
    /// <param name="iterations">The most iterations for each number of components.</param>
    /// <param name="isLumpy">Whether there is structure that only many components can gain from.</param>
    /// <param name="best">Receives the fit.</param>
    public double Fit(Cloud points, int dimensions, int iterations, bool isLumpy, Mixture best)
    {
        cloud = points;
        Span<double> identity = stackalloc double[Square];
        Matrices.Identity(identity, dimensions);
        mixture.Clear(dimensions);
        mixture.TryAdd(1, stackalloc double[dimensions], identity);
        mixture.CopyTo(best);
        double bestFit = Iterate(0), bestScore = Score(bestFit);

        // A ring gains nothing from two components, and much from four.
        for (int misses = 0; misses < (isLumpy ? 6 : 2) && TrySplit();)
        {
            int before = mixture.Components;
            double fit = Iterate(iterations);
            misses = Score(fit) > bestScore && mixture.Components > before / 2 ? 0 : misses + 1;
            if (misses == 0)
            {
                (bestFit, bestScore) = (fit, Score(fit));
                mixture.CopyTo(best);
            }

            if (before > Mixture.MostComponents * 3 / 4)
            {
                break;
            }
        }

        return bestFit;
    }

    private double Score(double fit) => fit * cloud!.Weights.Effective - PricePerParameter * mixture.Components * Features;

    // Leaves the statistics of the final mixture.
    private double Iterate(int iterations)
    {
        for (double last = double.NegativeInfinity; ; iterations--)
        {
            int count = mixture.Components;
            Span<double> sums = passes.Run(expect, cloud!.Particles.Blocks, ScratchRows, (count + 1) * Features);
            sums[..(count * Features)].CopyTo(statistics);
            double fit = sums[count * Features];
            if (iterations == 0 || !(fit > last + Settled))
            {
                return fit;
            }

            last = fit;
            Maximize(statistics, count);
        }
    }

    // The rows after the features are the weighted shares and then the weighted log density.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> Weigh(int block, Span<double> scratch)
    {
        Span<double> features = scratch.Rows(0, Features), shares = scratch.Rows(Features, mixture.Components + 1);
        mixture.WriteFeatures(cloud!.Particles.Block(block), features);
        mixture.Evaluate(features, shares, shares.Row(mixture.Components));
        Block.Scale(shares, cloud.Weights.Row(block), shares);
        return shares;
    }

    private void Expect(int block, Span<double> scratch, Span<double> sums) => CrossSums.Add(Weigh(block, scratch), scratch.Rows(0, Features), sums);

    // For each axis, the statistics of the part of each component that lies beyond its mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(int block, Span<double> scratch, Span<double> sums)
    {
        int count = mixture.Components;
        Span<double> shares = Weigh(block, scratch), beyond = scratch.Rows(Features + count + 1, count);
        for (int axis = 0; axis < mixture.Dimensions; axis++)
        {
            Span<Vector<double>> y = scratch.Row(1 + axis).AsVectors();
            for (int k = 0; k < count; k++)
            {
                Span<Vector<double>> all = shares.Row(k).AsVectors(), part = beyond.Row(k).AsVectors();
                var mean = new Vector<double>(mixture.Mean(k)[axis]);
                for (int i = 0; i < y.Length; i++)
                {
                    part[i] = all[i] & Vector.GreaterThan<double>(y[i], mean);
                }
            }

            CrossSums.Add(beyond, scratch.Rows(0, Features), sums[(axis * count * Features * Simd.Width)..]);
        }
    }

    private bool TrySplit()
    {
        int count = mixture.Components, f = Features, made = 0;
        Span<double> cuts = passes.Run(cut, cloud!.Particles.Blocks, ScratchRows, mixture.Dimensions * count * f);
        Span<double> rest = stackalloc double[f];
        for (int k = 0; k < count; k++)
        {
            Span<double> whole = statistics.AsSpan(k * f, f);
            (int bestAxis, double least) = (-1, double.PositiveInfinity);
            for (int axis = 0; axis < mixture.Dimensions && made + count - k < Mixture.MostComponents; axis++)
            {
                Span<double> part = cuts.Slice((axis * count + k) * f, f);
                Vectors.Combine(rest, 1, whole, -1, part);
                double cost = Cost(part) + Cost(rest);
                (bestAxis, least) = cost < least - 1e-9 ? (axis, cost) : (bestAxis, least);
            }

            whole.CopyTo(halves.AsSpan(made++ * f));
            if (bestAxis >= 0)
            {
                Span<double> part = cuts.Slice((bestAxis * count + k) * f, f);
                Vectors.AddScaled(halves.AsSpan((made - 1) * f, f), -1, part);
                part.CopyTo(halves.AsSpan(made++ * f));
            }
        }

        Maximize(halves, made);
        return mixture.Components > count;
    }

    // Minus the log-likelihood of a part under a Gaussian of its own, or infinity if it has too few particles for one.
    private double Cost(ReadOnlySpan<double> sums)
    {
        int c = mixture.Dimensions;
        Span<double> mean = stackalloc double[c], covariance = stackalloc double[c * c], whitener = stackalloc double[c * c];
        ReadMoments(sums, mean, covariance);
        if (!IsLarge(sums[0]) || !Matrices.Whiten(covariance, c, whitener))
        {
            return double.PositiveInfinity;
        }

        double height = sums[0];
        for (int i = 0; i < c; i++)
        {
            height *= whitener[i * c + i];
        }

        return -sums[0] * Math.Log(height);
    }

    private bool IsLarge(double weight) => weight * cloud!.Weights.Effective >= mixture.Dimensions + 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadMoments(ReadOnlySpan<double> sums, Span<double> mean, Span<double> covariance)
    {
        for (int i = 0, c = mean.Length, product = 1 + c; i < c; i++)
        {
            mean[i] = sums[1 + i] / sums[0];
            for (int j = 0; j <= i; j++)
            {
                covariance[i * c + j] = covariance[j * c + i] = sums[product++] / sums[0] - mean[i] * mean[j];
            }
        }
    }

    // Each covariance counts one more particle of the components' average shape, which keeps it from collapsing onto a few.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Maximize(ReadOnlySpan<double> all, int count)
    {
        int c = mixture.Dimensions, f = Features;
        Span<double> mean = stackalloc double[c], covariance = stackalloc double[c * c], pooled = stackalloc double[c * c];
        for (int k = 0; k < count; k++)
        {
            if (all[k * f] > 0)
            {
                ReadMoments(all[(k * f)..], mean, covariance);
                Vectors.AddScaled(pooled, all[k * f], covariance);
            }
        }

        for (int i = 0; i < c; i++)
        {
            pooled[i * c + i] = Math.Max(0, pooled[i * c + i]) * (1 + 1e-9) + 1e-12;
        }

        mixture.Clear(c);
        for (int k = 0; k < count; k++)
        {
            double particles = all[k * f] * cloud!.Weights.Effective, size = 0;
            ReadMoments(all[(k * f)..], mean, covariance);
            for (int i = 0; i < c; i++)
            {
                size += covariance[i * c + i] / pooled[i * c + i] / c;
            }

            size = Math.Max(size, 1 / (particles * particles));
            Vectors.Combine(covariance, particles / (particles + 1), covariance, size / (particles + 1), pooled);
            if (particles >= 1)
            {
                mixture.TryAdd(all[k * f], mean, covariance);
            }
        }

        if (mixture.Components == 0)
        {
            mean.Clear();
            Matrices.Identity(covariance, c);
            mixture.TryAdd(1, mean, covariance);
        }
    }
}
