namespace DaruffGen;

/// <summary>The prediction of a Kalman filter, which also serves its smoother.</summary>
internal interface IGaussianPrediction : IPrediction
{
    /// <summary>Writes what the dynamics do to a Gaussian over an interval.</summary>
    void Linearize(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double from, double to, LinearStep step);
}
