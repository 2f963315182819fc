using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Gives some states of an estimate new values, by a rule of the whole state and of Gaussian noise.</summary>
internal sealed class Replacement : ISigmaFunction
{
    private readonly ModelDescription model;
    private readonly int n;
    private readonly int[] chosen;
    private readonly StateRule rule;
    private readonly int noises;
    private readonly double[] noiseRoot;

    public Replacement(ModelDescription model, ReadOnlySpan<int> states, StateRule rule, ReadOnlySpan<double> noise)
    {
        ArgumentNullException.ThrowIfNull(rule);
        this.model = model;
        this.rule = rule;
        n = model.States;
        chosen = Checked(states);
        noises = (int)Math.Round(Math.Sqrt(noise.Length));
        noiseRoot = new double[noise.Length];
        if (!noise.IsEmpty)
        {
            Matrices.RequireCovariance(noise, Math.Max(1, noises), nameof(noise));
            Matrices.Factor(noise, noises, noiseRoot);
        }
    }

    /// <summary>The largest share of a new state's σ that came from the rule's curvature, in the last <see cref="Linearize"/>.</summary>
    public double Bend { get; private set; }

    /// <summary>What the rule does to a Gaussian, by the sigma points of the state and the noise together.</summary>
    public LinearStep Linearize(ReadOnlySpan<double> mean, ReadOnlySpan<double> root)
    {
        int both = n + noises;
        var points = new SigmaPoints(both, chosen.Length);
        int[] angles = [.. Enumerable.Range(0, chosen.Length).Where(k => model.Angles.Contains(chosen[k]))];
        points.Transform(this, [.. mean, .. new double[noises]], JointRoot(root), angles);
        var step = new LinearStep(n);
        mean.CopyTo(step.Mean);
        root.CopyTo(step.Carried);
        double[] added = new double[n * (noises + both)];
        Bend = 0;
        for (int k = 0; k < chosen.Length; k++)
        {
            Span<double> slopes = points.Carried.AsSpan(k * both, both), own = added.AsSpan(chosen[k] * (noises + both));
            step.Mean[chosen[k]] = points.Mean[k];
            slopes[..n].CopyTo(step.Carried.AsSpan(chosen[k] * n));
            slopes[n..].CopyTo(own);
            points.Bends.AsSpan(k * both, both).CopyTo(own[noises..]);
            Bend = Math.Max(Bend, points.BendOf(k) / (Math.Sqrt(Vectors.Dot(slopes, slopes)) + double.Epsilon));
        }

        Roots.Compress(added, n, step.Added);
        return step;
    }

    /// <summary>Applies the rule to each particle of a cloud with known moments, with noise that is exactly uncorrelated with them.</summary>
    public void Apply(Cloud cloud, Passes passes, ulong key)
    {
        int both = n + noises;
        var joint = new Cloud(both, cloud.Count);
        cloud.Weights.CopyTo(joint.Weights);
        for (int block = 0; block < cloud.Particles.Blocks; block++)
        {
            cloud.Particles.Block(block).CopyTo(joint.Particles.Block(block));
        }

        var moments = new Moments(both, passes);
        moments.Measure(joint);
        double[] root = new double[both * both];
        int rank = Roots.Compress(JointRoot(new double[n * n]), both, root);
        new ExactNoise(both, passes, moments, new GaussianNoise(both, passes)).Add(joint, root, rank, key);

        var values = new Ensemble(chosen.Length, cloud.Count);
        Evaluate(joint.Particles, values);
        for (int block = 0; block < values.Blocks; block++)
        {
            for (int k = 0; k < chosen.Length; k++)
            {
                values.Row(block, k).CopyTo(cloud.Particles.Row(block, chosen[k]));
            }
        }

        cloud.Particles.Pad();
    }

    public void Evaluate(Ensemble points, Ensemble images)
    {
        double[] point = new double[n + noises], values = new double[chosen.Length];
        for (int p = 0; p < points.Count; p++)
        {
            points.Get(p, point);
            Array.Fill(values, double.NaN);
            rule(point.AsSpan(0, n), point.AsSpan(n), values);
            if (Vectors.IndexOfNonFinite(values) is >= 0 and int bad)
            {
                throw new ArithmeticException($"The rule gave no finite value for state {chosen[bad]}.");
            }

            images.Set(p, values);
        }
    }

    private int[] Checked(ReadOnlySpan<int> states)
    {
        int[] all = [.. states];
        if (all.Length == 0 || all.Any(state => state < 0 || state >= n) || all.Distinct().Count() < all.Length)
        {
            throw new ArgumentException($"'{nameof(states)}' must list different states from 0 to {n - 1}.", nameof(states));
        }

        foreach (int first in model.Quaternions)
        {
            if (all.Count(state => state >= first && state < first + 4) is not (0 or 4))
            {
                throw new ArgumentException($"States {first} to {first + 3} are a unit quaternion, so reset all or none.", nameof(states));
            }
        }

        return all;
    }

    private double[] JointRoot(ReadOnlySpan<double> root)
    {
        int both = n + noises;
        double[] joint = new double[both * both];
        for (int i = 0; i < n; i++)
        {
            root.Slice(i * n, n).CopyTo(joint.AsSpan(i * both));
        }

        for (int i = 0; i < noises; i++)
        {
            noiseRoot.AsSpan(i * noises, noises).CopyTo(joint.AsSpan(((n + i) * both) + n));
        }

        return joint;
    }
}
