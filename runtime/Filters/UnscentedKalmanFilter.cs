namespace DaruffGen;

/// <summary>The unscented Kalman filter of the same model, in square-root form. Its 2n + 1 sigma points share vector instructions.</summary>
public sealed class UnscentedKalmanFilter : RecursiveFilter
{
    /// <inheritdoc cref="ExtendedKalmanFilter(IFilterModel, ReadOnlySpan{double}, ReadOnlySpan{double}, FilterOptions)"/>
    public UnscentedKalmanFilter(IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null)
        : this(new Prior(model, mean, covariance, options))
    {
    }

    private UnscentedKalmanFilter(Prior prior)
        : base(new KalmanParts(prior, isUnscented: true))
    {
    }

    /// <inheritdoc/>
    public override UnscentedKalmanFilter Copy() => CopyTo(new UnscentedKalmanFilter(PriorForCopy()));
}
