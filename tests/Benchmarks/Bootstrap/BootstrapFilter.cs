using System.Runtime.CompilerServices;
using DaruffGen.CompilerServices;

namespace DaruffGen.Benchmarks;

/// <summary>
/// A bootstrap particle filter on the library's own kernels, blocks and threads. It allocates nothing once it has run, and resamples
/// only when half of the effective sample is gone and process noise will part the copies. That noise must be discrete and constant.
/// </summary>
internal sealed class BootstrapFilter
{
    private readonly Prior prior;
    private readonly ModelDescription model;
    private readonly EnsembleTools tools;
    private readonly Motions motions;
    private readonly DirectTransport transport;
    private readonly Readings readings;
    private readonly LogWeights logWeights;
    private readonly BlockWork advance;
    private readonly bool advancesInBlocks;
    private readonly Draws draws = new();
    private readonly double[] noiseRoot;
    private readonly int noiseRank;
    private readonly int[] chosen;
    private Cloud cloud;
    private Cloud spare;
    private Propagation motion;
    private double time;

    public BootstrapFilter(IFilterModel source, double[] mean, double[] covariance, int particles, int threads)
    {
        var options = new FilterOptions { Threads = threads };
        prior = new Prior(source, mean, covariance, options);
        model = prior.Model;
        tools = new EnsembleTools(model, threads);
        motions = new Motions(model, options);
        transport = new DirectTransport(tools.Workers);
        readings = new Readings(model);
        logWeights = new LogWeights(particles, tools.Passes);
        advance = Advance;
        advancesInBlocks = model.Discrete && IsIdentity(model.Dynamics.Forms, model.States);
        noiseRoot = new double[covariance.Length];
        noiseRank = FactorNoise();

        int resampled = noiseRank > 0 ? particles : 0;
        chosen = new int[resampled];
        cloud = new Cloud(model.States, particles);
        spare = new Cloud(model.States, resampled);
    }

    /// <summary>As of the last <see cref="Estimate"/>.</summary>
    public ReadOnlySpan<double> Mean => cloud.Mean;

    /// <summary>As of the last <see cref="Estimate"/>.</summary>
    public ReadOnlySpan<double> Covariance => cloud.Covariance;

    /// <summary>Draws the particles from the prior.</summary>
    public void Start(ulong seed)
    {
        draws.Seed = seed;
        draws.Count = 0;
        time = 0;
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            for (int state = 0; state < model.States; state++)
            {
                cloud.Particles.Row(block, state).Fill(prior.Mean[state]);
            }
        }

        tools.RawNoise.Add(cloud.Particles, prior.Root, prior.Rank, draws.Next());
        logWeights.Clear();
    }

    public void Step(double to, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        if (to > time)
        {
            ResampleIfThin();
            Predict(to);
        }

        logWeights.Add(readings.Take(sensor, measurement, time), cloud.Particles);
    }

    /// <summary>Takes the moments, which a step alone does not pay for.</summary>
    public void Estimate()
    {
        logWeights.WriteTo(cloud.Weights);
        tools.Moments.Measure(cloud);
    }

    private static bool IsIdentity(double[] forms, int n) =>
        forms.Length == n * n && forms.Index().All(entry => entry.Item == (entry.Index % (n + 1) == 0 ? 1 : 0));

    private int FactorNoise()
    {
        if (model.ProcessNoise is null)
        {
            return 0;
        }

        if (!model.Discrete || model.NoiseDependsOnState || model.NoiseDependsOnTime)
        {
            throw new NotSupportedException($"The process noise of '{model.Name}' is not discrete and constant.");
        }

        double[] covariance = new double[noiseRoot.Length];
        model.ProcessNoise(0, 1, prior.Mean, covariance);
        return Matrices.Factor(covariance, model.States, noiseRoot);
    }

    private void ResampleIfThin()
    {
        if (noiseRank == 0)
        {
            return;
        }

        logWeights.WriteTo(cloud.Weights);
        if (cloud.Weights.Effective >= cloud.Count / 2.0)
        {
            return;
        }

        cloud.Weights.Choose(draws.Uniform(), chosen);
        cloud.Particles.CopyTo(spare.Particles, chosen);
        (cloud, spare) = (spare, cloud);
        logWeights.Clear();
    }

    private void Predict(double to)
    {
        // Adaptive steps keep to the prior's σ. That of a collapsed ensemble would make them needlessly short.
        motion = motions.Propagation(prior.Mean, prior.Covariance, time, to);
        if (advancesInBlocks)
        {
            tools.Passes.Run(advance, cloud.Particles.Blocks, BlockKernel.ScratchRows(motion.Kernel));
        }
        else
        {
            transport.Move(motion, cloud.Particles, cloud.Particles);
        }

        tools.RawNoise.Add(cloud.Particles, noiseRoot, noiseRank, draws.Next());
        time = to;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int block, Span<double> scratch, Span<double> sums)
    {
        Span<double> states = cloud.Particles.Block(block);
        BlockKernel.Evaluate(motion.Kernel, vectors: true, motion.Prepared, states, states, scratch);
    }
}
