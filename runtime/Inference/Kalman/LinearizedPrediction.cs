using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Moves a Gaussian through the dynamics linearised along its mean. The covariance stays a square root throughout.</summary>
internal sealed class LinearizedPrediction(ModelDescription model, FilterOptions options) : GaussianPrediction(model)
{
    private readonly LinearizedDynamics dynamics = new(model, options);

    public override void Linearize(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double from, double to, LinearStep step)
    {
        dynamics.Propagate(mean, root, from, to);
        dynamics.Mean.CopyTo(step.Mean);
        dynamics.Factor.CopyTo(step.Carried);
        Matrices.Factor(dynamics.Noise, mean.Length, step.Added);
    }
}
