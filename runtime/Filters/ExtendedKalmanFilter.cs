namespace DaruffGen;

/// <summary>The extended Kalman filter of the same model, with generated Jacobians, in square-root form.</summary>
public sealed class ExtendedKalmanFilter : RecursiveFilter
{
    /// <summary>Starts from a Gaussian prior.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="mean">The prior mean.</param>
    /// <param name="covariance">The prior covariance, row after row. It may be singular.</param>
    /// <param name="options">Only the start time and the integration of the dynamics apply.</param>
    public ExtendedKalmanFilter(IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null)
        : base(new Parts(new Prior(model, mean, covariance, options)))
    {
    }

    private sealed class Parts : IFilterParts
    {
        public Parts(Prior prior)
        {
            Pipeline = new Pipeline(prior.Model, particles: 0, new LinearizedPrediction(prior.Model, prior.Options), new KalmanUpdate(prior.Model));
            prior.Start(Pipeline.Current);
            prior.Root.CopyTo(Pipeline.Current.Root, 0);
            KalmanMoments.Settle(prior.Model, Pipeline.Current);
            if (prior.Model.Quaternions.Length == 0)
            {
                // Squaring the root gives the covariance back only to rounding.
                prior.Covariance.CopyTo(Pipeline.Current.Covariance, 0);
            }
        }

        public Pipeline Pipeline { get; }
    }
}
