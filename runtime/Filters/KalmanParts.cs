using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Assembles a Kalman filter, extended or unscented.</summary>
internal sealed class KalmanParts : IFilterParts
{
    private readonly bool isUnscented;

    public KalmanParts(Prior prior, bool isUnscented)
    {
        this.isUnscented = isUnscented;
        Prior = prior;
        IUpdate update = isUnscented ? new UnscentedUpdate(prior.Model) : new KalmanUpdate(prior.Model);
        Pipeline = new Pipeline(prior.Model, particles: 0, PredictionFor(prior.Model), update);
        prior.Start(Pipeline.Current);
        Start(prior, Pipeline.Current);
    }

    public Prior Prior { get; }

    public Pipeline Pipeline { get; }

    public void Start(Prior prior, Estimate estimate)
    {
        prior.Mean.CopyTo(estimate.Mean, 0);
        prior.Root.CopyTo(estimate.Root, 0);
        KalmanMoments.Settle(prior.Model, estimate);
        if (prior.Model.Quaternions.Length == 0)
        {
            // Squaring the root gives the covariance back only to rounding.
            prior.Covariance.CopyTo(estimate.Covariance, 0);
        }
    }

    public void Replace(Estimate from, Estimate next, Replacement replacement, LinearStep step)
    {
        step.Write(next.Mean, next.Root);
        KalmanMoments.Settle(Prior.Model, next);
    }

    public Waypoint Waypoint(Estimate estimate, bool withParticles) => new(estimate.Time, Belief.Of(estimate), IsCurved: false, null);

    public void Adopt(Estimate estimate)
    {
    }

    public ISmoother Smoother(PastDynamics dynamics) => new KalmanSmoother(dynamics, PredictionFor(dynamics.Model));

    private GaussianPrediction PredictionFor(ModelDescription model) =>
        isUnscented ? new UnscentedPrediction(model, Prior.Options) : new LinearizedPrediction(model, Prior.Options);
}
