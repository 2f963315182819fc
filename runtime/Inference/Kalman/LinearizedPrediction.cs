using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Moves a Gaussian through the dynamics linearised along its mean. The covariance stays a square root throughout.</summary>
internal sealed class LinearizedPrediction(ModelDescription model, FilterOptions options) : IPrediction
{
    private readonly LinearizedDynamics dynamics = new(model, options);

    public void Predict(Estimate from, Estimate next, double start)
    {
        dynamics.Propagate(from.Mean, from.Root, from.Time, next.Time);
        dynamics.Mean.CopyTo(next.Mean);
        Matrices.Factor(dynamics.Noise, model.States, next.Root);
        Roots.Add(dynamics.Factor, next.Root, model.States, next.Root);
        KalmanMoments.Settle(model, next);
    }
}
