namespace DaruffGen;

/// <summary>A Gaussian that is kept for later, and never changed.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Root">A square root of its covariance.</param>
internal sealed record Belief(double[] Mean, double[] Root)
{
    public static Belief Of(Estimate estimate) =>
        estimate.HasParticles ? Of(estimate.Mean, estimate.Covariance) : new Belief([.. estimate.Mean], [.. estimate.Root]);

    public static Belief Of(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        double[] root = new double[covariance.Length];
        Matrices.Factor(covariance, mean.Length, root);
        return new Belief([.. mean], root);
    }

    public static Belief Of(LinearStep step)
    {
        Belief end = Empty(step.Mean.Length);
        step.Write(end.Mean, end.Root);
        return end;
    }

    public static Belief Empty(int states) => new(new double[states], new double[states * states]);

    /// <summary>The same with each σ multiplied by a factor.</summary>
    public Belief Scaled(double factor) => factor == 1 ? this : this with { Root = [.. Root.Select(entry => factor * entry)] };

    public double Sigma(int state)
    {
        ReadOnlySpan<double> row = Root.AsSpan(state * Mean.Length, Mean.Length);
        return Math.Sqrt(Vectors.Dot(row, row));
    }

    public double[] Covariance()
    {
        double[] covariance = new double[Root.Length];
        Matrices.MultiplyTransposed(Root, Root, Mean.Length, covariance);
        return covariance;
    }
}
