using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Takes samples of the smoothed state back over one passage, through the particles that the filter had at its start.</summary>
internal sealed class PathSampler(PastDynamics dynamics, EnsembleTools tools, Draws draws)
{
    // The kernels are the narrowest, down to this share of the cloud, at which a typical sample has so many ancestors to choose from.
    private const double Narrowest = 1.0 / 1024, EnoughAncestors = 8;

    private const int MostIterations = 10, BlocksToJudge = 4;

    // A line must miss the end of a path by less than this share of each σ there. At most the second share of the paths may not settle.
    private const double Settled = 1e-3, MostUnsettled = 0.25;

    private const double MostStranded = 0.1;

    private readonly ModelDescription model = dynamics.Model;
    private readonly int n = dynamics.Model.States;
    private readonly Ancestry ancestry = new(dynamics.Model);
    private readonly BackwardStep backward = new(dynamics.Model);
    private double width = Narrowest;

    /// <summary>Draws from a Gaussian, with exactly its moments.</summary>
    public Ensemble Draw(Belief belief, int count)
    {
        var cloud = new Cloud(n, count);
        tools.Gaussian.Fill(cloud, belief.Mean, belief.Root, draws.Next());
        tools.Manifold.Align(cloud.Particles, belief.Mean);
        return cloud.Particles;
    }

    /// <summary>The start of a path for each end, or null if the filter had no particles where many of them start.</summary>
    /// <param name="passage">Its parameters are chosen.</param>
    /// <param name="ends">The samples.</param>
    /// <param name="end">Their moments.</param>
    public Ensemble? Step(Passage passage, Ensemble ends, Belief end)
    {
        LocalStep[] steps = Linearize(passage, passage.Start.Particles ?? Draw(passage.Start.Moments, ends.Count));
        ChooseWidth(steps, passage.Start.Moments, ends, end);

        var starts = new Ensemble(n, ends.Count);
        double[] uniforms = new double[Block.Lanes], state = new double[n];
        int[] chosen = new int[Block.Lanes];
        Ensemble normals = Normal(2 * n, ends.Count);
        ulong key = draws.Next();
        int unsettled = 0, stranded = 0;
        for (int block = 0; block < ends.Blocks; block++)
        {
            Normals.FillUniform(key, block, uniforms);
            ancestry.Weigh(ends.Block(block));
            ancestry.Draw(uniforms, chosen);
            for (int lane = 0, p = block * Block.Lanes; lane < ends.Filled(block); lane++, p++)
            {
                double[] draw = new double[2 * n];
                ends.Get(p, state);
                normals.Get(p, draw);
                double[]? start = Solve(passage, steps[chosen[lane]], draw, state, end);
                stranded += ancestry.IsStranded(lane) ? 1 : 0;
                unsettled += start is null ? 1 : 0;
                starts.Set(p, start ?? steps[chosen[lane]].Anchor);
            }
        }

        starts.Pad();
        bool isLost = stranded > MostStranded * ends.Count && passage.Start.IsCurved;
        return isLost || unsettled > MostUnsettled * ends.Count ? null : starts;
    }

    /// <summary>The same over a reset, by the line that was recorded for it.</summary>
    public Ensemble Reset(Passage passage, Ensemble ends, Belief end)
    {
        double[] root = backward.Set(passage.Prior, passage.Call.Reset!, end).Root(), state = new double[n];
        Ensemble normals = Normal(n, ends.Count);
        var starts = new Ensemble(n, ends.Count);
        for (int p = 0; p < ends.Count; p++)
        {
            ends.Get(p, state);
            double[] mean = backward.MeanGiven(state), start = new double[n];
            normals.Get(p, state);
            Matrices.MultiplyTransposed(root, state, n, start);
            Vectors.AddScaled(start, 1, mean);
            starts.Set(p, start);
        }

        starts.Pad();
        return starts;
    }

    /// <summary>The state within a passage, from the two ends of each of its paths.</summary>
    public Belief Within(Passage passage, double time, Belief end)
    {
        (Ensemble starts, Ensemble ends) = passage.Paths!.Value;
        var middles = new Ensemble(n, ends.Count);
        double[] spread = new double[n * n], state = new double[n];
        for (int p = 0; p < ends.Count; p++)
        {
            starts.Get(p, state);
            LocalStep first = dynamics.Linearize(state, passage.Prior, passage.From, time);
            var prior = new Belief(first.Image, first.Noise);
            backward.Set(prior, dynamics.Linearize(prior.Mean, prior, time, passage.To).Of(model, prior), end);
            ends.Get(p, state);
            middles.Set(p, backward.MeanGiven(state));
            Roots.AddSquare(spread, backward.Root(), n);
        }

        Cloud cloud = Measure(middles);
        Vectors.AddScaled(cloud.Covariance, 1.0 / ends.Count, spread);
        return Belief.Of(cloud.Mean, cloud.Covariance);
    }

    /// <summary>The moments of some samples.</summary>
    public Cloud Measure(Ensemble samples)
    {
        var cloud = new Cloud(n, samples.Count);
        samples.CopyTo(cloud.Particles);
        cloud.Particles.Pad();
        tools.Moments.Measure(cloud);
        tools.Manifold.Gather(cloud);
        return cloud;
    }

    private Ensemble Normal(int rows, int count)
    {
        var normals = new Ensemble(rows, count);
        ulong key = draws.Next();
        for (int block = 0; block < normals.Blocks; block++)
        {
            Normals.Fill(key, block, normals.Block(block));
        }

        return normals;
    }

    // A particle from which the dynamics fail was lost, and is nobody's ancestor.
    private LocalStep[] Linearize(Passage passage, Ensemble particles)
    {
        List<LocalStep> steps = [];
        for (int p = 0; p < particles.Count; p++)
        {
            double[] particle = new double[n];
            particles.Get(p, particle);
            if ((dynamics.IsLinear && steps.Count > 0 ? steps[0].At(model, particle) : TryLinearize(passage, particle)) is { } step)
            {
                steps.Add(step);
            }
        }

        return steps.Count > 0 ? [.. steps] : [dynamics.Linearize(passage.Prior.Mean, passage.Prior, passage.From, passage.To)];
    }

    private LocalStep? TryLinearize(Passage passage, double[] state)
    {
        try
        {
            return dynamics.Linearize(state, passage.Start.Moments, passage.From, passage.To);
        }
        catch (Exception error) when (error is ArithmeticException or ArgumentException)
        {
            return null;
        }
    }

    private void ChooseWidth(LocalStep[] steps, Belief cloud, Ensemble ends, Belief end)
    {
        double enough = Math.Min(EnoughAncestors, Math.Sqrt(steps.Length) / 2);
        for (width = Math.Max(Narrowest, width / 4); ; width = Math.Min(1, 2 * width))
        {
            ancestry.Set(steps, cloud, width, end);
            if (width == 1 || TypicalAncestors(ends) >= enough)
            {
                return;
            }
        }
    }

    private double TypicalAncestors(Ensemble ends)
    {
        List<double> counts = [];
        for (int block = 0; block < ends.Blocks; block += Math.Max(1, ends.Blocks / BlocksToJudge))
        {
            ancestry.Weigh(ends.Block(block));
            counts.AddRange(Enumerable.Range(0, ends.Filled(block)).Select(ancestry.Effective));
        }

        return counts.Order().ElementAt(counts.Count / 2);
    }

    // A draw from the kernel and one of the noise are moved, as little as can be, until they give the end. On a line that is exact.
    private double[]? Solve(Passage passage, LocalStep step, double[] draw, double[] state, Belief end)
    {
        Belief kernel = ancestry.KernelAt(step.Anchor, passage.Start.Moments, width);
        double[] shift = new double[n], target = new double[n];
        Matrices.MultiplyTransposed(kernel.Root, draw.AsSpan(0, n), n, shift);
        Vectors.AddScaled(kernel.Mean, 1, shift);
        Matrices.MultiplyTransposed(step.Noise, draw.AsSpan(n), n, target);
        Vectors.Combine(target, 1, state, -1, target);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] start = backward.Set(kernel, step.Of(model, kernel), end).MeanGiven(target);
            Manifold.Normalize(model, start);
            if (dynamics.IsLinear)
            {
                return start;
            }

            if (TryLinearize(passage, start) is not { } next)
            {
                return null;
            }

            Deviations.Of(model, step.Move(model, start), next.Image, shift);
            if (Enumerable.Range(0, n).All(i => Math.Abs(shift[i]) <= Allowed(i, step, end)))
            {
                return start;
            }

            step = next with { Noise = step.Noise };
        }

        return null;
    }

    // Noise covers an error that is small beside it.
    private double Allowed(int state, LocalStep step, Belief end)
    {
        ReadOnlySpan<double> noise = step.Noise.AsSpan(state * n, n);
        return (Settled * end.Sigma(state)) + (0.1 * Math.Sqrt(Vectors.Dot(noise, noise))) + (1e-13 * Math.Abs(end.Mean[state]));
    }
}
