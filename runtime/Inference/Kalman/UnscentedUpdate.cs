using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Updates a Gaussian by the moments of what its sigma points predict.</summary>
internal sealed class UnscentedUpdate(ModelDescription model) : IUpdate
{
    // Beyond this ratio of a prediction's σ to the noise's, rounding would decide the posterior.
    private const double Sharpest = 1e14;

    private readonly int n = model.States;
    private readonly Dictionary<Reading, (SigmaReading Sensed, Conditional Joint)> parts = [];

    public void Require(Sensor sensor) => Sensor.RequireGaussian(sensor, "the unscented Kalman filter");

    public UpdateResult Update(Estimate from, Estimate next, Reading reading)
    {
        int size = reading.Function.Size;
        (SigmaReading sensed, Conditional joint) = PartsFor(reading);
        if (!sensed.TryCompare(from.Mean, from.Root))
        {
            string cause = reading.Function.Kernel.Explain(sensed.Points.Images.Values) ?? "its value is not finite";
            throw new ArithmeticException($"Sensor '{reading.Function.Name}' failed at a sigma point: {cause}.");
        }

        Factor(joint, sensed, reading, from.Root);

        // The points' slopes are those of the residual, which the reading finds to be zero.
        Span<double> surprise = stackalloc double[size];
        sensed.Whiten(sensed.Points.Mean, surprise);
        Vectors.Scale(surprise, -1, surprise);
        from.Mean.CopyTo(next.Mean, 0);
        joint.AddMean(surprise, next.Mean);
        joint.WriteRoot(next.Root);
        KalmanMoments.Settle(model, next);

        double nis = Vectors.Dot(surprise, surprise);
        return UpdateResult.Of(reading, sensed.Points.Mean, nis, reading.LogPeak - (0.5 * nis) - joint.LogSpread);
    }

    private (SigmaReading Sensed, Conditional Joint) PartsFor(Reading reading)
    {
        int size = reading.Function.Size;
        return parts.TryGetValue(reading, out (SigmaReading, Conditional) known)
            ? known
            : parts[reading] = (new SigmaReading(n, reading), new Conditional(n, size, n + size));
    }

    private void Factor(Conditional joint, SigmaReading sensed, Reading reading, ReadOnlySpan<double> root)
    {
        int size = reading.Function.Size;
        using var whitened = new Scratch(size * n);
        sensed.Whiten(sensed.Points.Carried, whitened.Span);
        if (Vectors.Dot(whitened.Span, whitened.Span) > Sharpest * Sharpest)
        {
            throw new ArithmeticException(
                $"Sensor '{reading.Function.Name}' is sharper than the states that it sees by more than rounding allows. Narrow the prior.");
        }

        joint.Begin(root, whitened.Span);
        sensed.Whiten(sensed.Points.Bends, whitened.Span);
        for (int i = 0; i < size; i++)
        {
            whitened.Span.Slice(i * n, n).CopyTo(joint.Noise(i));
            joint.Noise(i)[n + i] = 1;
        }

        joint.Solve();
    }
}
