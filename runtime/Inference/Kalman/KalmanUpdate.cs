using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Updates a Gaussian with the sensor linearised at its mean.</summary>
internal sealed class KalmanUpdate(ModelDescription model) : IUpdate
{
    private readonly Innovations innovations = new(model.States);

    public void Require(Sensor sensor) => Sensor.RequireGaussian(sensor, "the extended Kalman filter");

    public UpdateResult Update(Estimate from, Estimate next, Reading reading)
    {
        Innovation innovation = innovations[reading];
        innovation.Linearize(from.Mean);
        innovation.CompareWithRoot(from.Root);
        Vectors.Combine(next.Mean, 1, from.Mean, 1, innovation.Shift);
        innovation.PosteriorRoot.CopyTo(next.Root);
        KalmanMoments.Settle(model, next);
        return UpdateResult.Of(innovation);
    }
}
