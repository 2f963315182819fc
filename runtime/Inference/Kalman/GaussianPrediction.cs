using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>The prediction of a Kalman filter, which also serves its smoother.</summary>
internal abstract class GaussianPrediction(ModelDescription model) : IPrediction
{
    private readonly LinearStep own = new(model.States);

    public void Predict(Estimate from, Estimate next, double start)
    {
        Linearize(from.Mean, from.Root, from.Time, next.Time, own);
        own.Write(next.Mean, next.Root);
        KalmanMoments.Settle(model, next);
    }

    /// <summary>Writes what the dynamics do to a Gaussian over an interval.</summary>
    public abstract void Linearize(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double from, double to, LinearStep step);
}
