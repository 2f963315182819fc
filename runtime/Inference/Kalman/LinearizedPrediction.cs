using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Moves a Gaussian through the dynamics linearised along its mean. The covariance stays a square root throughout.</summary>
internal sealed class LinearizedPrediction(ModelDescription model, FilterOptions options) : IGaussianPrediction
{
    private readonly LinearizedDynamics dynamics = new(model, options);
    private readonly LinearStep own = new(model.States);

    public void Predict(Estimate from, Estimate next, double start)
    {
        Linearize(from.Mean, from.Root, from.Time, next.Time, own);
        own.Write(next.Mean, next.Root);
        KalmanMoments.Settle(model, next);
    }

    public void Linearize(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double from, double to, LinearStep step)
    {
        dynamics.Propagate(mean, root, from, to);
        dynamics.Mean.CopyTo(step.Mean);
        dynamics.Factor.CopyTo(step.Carried);
        Matrices.Factor(dynamics.Noise, model.States, step.Added);
    }
}
