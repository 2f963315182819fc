namespace DaruffGen.Examples;

/// <summary>Starts a filter from a prior that holds at a time.</summary>
internal delegate IFilter FilterFactory(IFilterModel model, double[] mean, double[] covariance, double time);

/// <summary>DARUFF and the Kalman filters, to be run on the same model and measurements.</summary>
internal sealed record Contenders(FilterOptions Options)
{
    public IFilter Daruff(IFilterModel model, double[] mean, double[] covariance, double time) =>
        new DaruffFilter(model, mean, covariance, Options with { StartTime = time });

    public IFilter Ekf(IFilterModel model, double[] mean, double[] covariance, double time) =>
        new ExtendedKalmanFilter(model, mean, covariance, Options with { StartTime = time });

    public IFilter Ukf(IFilterModel model, double[] mean, double[] covariance, double time) =>
        new UnscentedKalmanFilter(model, mean, covariance, Options with { StartTime = time });
}
