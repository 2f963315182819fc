using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The start of a linear step given its end: the step of Rauch, Tung and Striebel, on square roots.</summary>
internal sealed class BackwardStep(ModelDescription model)
{
    // The end is taken to be known to this share of its σ, and to its last digits. What the step has contracted below that is lost, and
    // inverting it would only magnify the errors of integration.
    private const double Resolution = 1e-6, Rounding = 1e-15;

    private readonly int n = model.States;
    private readonly Conditional joint = new(model.States, model.States, (2 * model.States) + model.Quaternions.Length);
    private readonly double[] offset = new double[model.States];
    private double[] start = [];
    private double[] end = [];

    /// <inheritdoc cref="Conditional.LogSpread"/>
    public double LogSpread => joint.LogSpread;

    /// <param name="prior">The start, before its end is known.</param>
    /// <param name="step">What the step does to it.</param>
    /// <param name="known">What is known of the end.</param>
    public BackwardStep Set(Belief prior, LinearStep step, Belief known)
    {
        start = prior.Mean;
        end = step.Mean;
        joint.Begin(prior.Root, step.Carried);
        for (int i = 0; i < n; i++)
        {
            step.Added.AsSpan(i * n, n).CopyTo(joint.Noise(i));
            joint.Noise(i)[n + i] = (Resolution * known.Sigma(i)) + (Rounding * Math.Abs(known.Mean[i]));
        }

        // The length of a quaternion tells nothing, and differs from the line's in the second order. Wide noise along it hides that.
        for (int k = 0; k < model.Quaternions.Length; k++)
        {
            for (int i = model.Quaternions[k]; i < model.Quaternions[k] + 4; i++)
            {
                joint.Noise(i)[(2 * n) + k] = step.Mean[i];
            }
        }

        joint.Solve();
        return this;
    }

    /// <summary>The mean of the start given one end.</summary>
    public double[] MeanGiven(ReadOnlySpan<double> state)
    {
        double[] mean = [.. start];
        Deviations.Of(model, state, end, offset);
        joint.AddMean(offset, mean);
        return mean;
    }

    /// <summary>A square root of the covariance of the start given one end.</summary>
    public double[] Root()
    {
        double[] root = new double[n * n];
        joint.WriteRoot(root);
        return root;
    }

    /// <summary>The start given a Gaussian for the end.</summary>
    public Belief Smooth(Belief known)
    {
        double[] mean = MeanGiven(known.Mean), root = Root();
        double[] columns = new double[n * n], gained = new double[n * n];
        Matrices.Transpose(known.Root, n, columns);
        for (int first = 0; first < columns.Length; first += n)
        {
            joint.AddMean(columns.AsSpan(first, n), gained.AsSpan(first, n));
        }

        Matrices.Transpose(gained, n, columns);
        Roots.Add(root, columns, n, root);
        KalmanMoments.Project(model, mean, root);
        Manifold.Normalize(model, mean);
        return new Belief(mean, root);
    }

    /// <summary>The matrix that takes a deviation of the end from its prediction to standard normal values.</summary>
    public double[] Whitener()
    {
        double[] columns = new double[n * n], whitener = new double[n * n];
        Matrices.Identity(columns, n);
        for (int first = 0; first < columns.Length; first += n)
        {
            joint.Whiten(columns.AsSpan(first, n));
        }

        Matrices.Transpose(columns, n, whitener);
        return whitener;
    }
}
