namespace DaruffGen;

/// <summary>The extended Kalman filter of the same model, with generated Jacobians, in square-root form.</summary>
public sealed class ExtendedKalmanFilter : RecursiveFilter
{
    /// <summary>Starts from a Gaussian prior.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="mean">The prior mean.</param>
    /// <param name="covariance">The prior covariance, row after row. It may be singular.</param>
    /// <param name="options">Only the start time, the history and the integration of the dynamics apply.</param>
    public ExtendedKalmanFilter(IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null)
        : this(new Prior(model, mean, covariance, options))
    {
    }

    private ExtendedKalmanFilter(Prior prior)
        : base(new KalmanParts(prior, isUnscented: false))
    {
    }

    /// <inheritdoc/>
    public override ExtendedKalmanFilter Copy() => CopyTo(new ExtendedKalmanFilter(PriorForCopy()));
}
