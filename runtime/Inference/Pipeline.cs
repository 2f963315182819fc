using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Takes a call through a filter's stages: predict, update, commit. The stages write spare estimates, so a call that throws
/// leaves the current one as it was.
/// </summary>
internal sealed class Pipeline(ModelDescription model, int particles, IPrediction prediction, IUpdate update)
{
    // The current estimate, a prediction and an update.
    private readonly Estimate?[] estimates = new Estimate?[3];
    private readonly Readings readings = new(model);
    private Estimate? current;

    public ModelDescription Model => model;

    public Estimate Current => current ??= Spare();

    /// <summary>Makes a prediction and its update as one, if it is set.</summary>
    public CombinedStep? Combined { get; init; }

    public void Predict(double time)
    {
        RequireTime(time);
        Commit(Predicted(time));
    }

    public UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        RequireTime(time);
        Sensor.RequireMeasurement(model, sensor, measurement);
        update.Require(sensor);
        Reading reading = readings.Take(sensor, measurement, time);

        Estimate reached;
        UpdateResult result = UpdateResult.Missing(reading);
        if (Combined is not null && time > Current.Time)
        {
            reached = Spare().After(Current, time);
            result = Combined.Step(Current, reached, reading);
        }
        else
        {
            reached = Predicted(time);
            if (reading.Components > 0)
            {
                Estimate updated = Spare(reached).After(reached, time);
                result = update.Update(reached, updated, reading);
                reached = result.Applies ? updated : reached;
            }
        }

        Commit(reached);
        return result with { EffectiveParticles = reached.HasParticles ? reached.Shape.Worth(reached.Cloud.Weights) : 0 };
    }

    /// <summary>An estimate that is neither the current one nor <paramref name="busy"/>.</summary>
    public Estimate Spare(Estimate? busy = null)
    {
        for (int i = 0; ; i++)
        {
            Estimate estimate = estimates[i] ??= new Estimate(model.States, particles);
            if (estimate != current && estimate != busy)
            {
                return estimate;
            }
        }
    }

    public void Commit(Estimate next)
    {
        if (!Vectors.IsFinite(next.Mean) || !Vectors.IsFinite(next.Covariance))
        {
            throw new ArithmeticException(FormattableString.Invariant($"The estimate for time {next.Time} diverged: its mean or covariance is not finite."));
        }

        current = next;
    }

    private Estimate Predicted(double time)
    {
        Estimate reached = Current;
        while (reached.Time < time)
        {
            Estimate next = Spare(reached).After(reached, time);
            prediction.Predict(reached, next, Current.Time);
            reached = next;
        }

        return reached;
    }

    private void RequireTime(double time)
    {
        if (Require.Finite(time) < Current.Time)
        {
            throw new ArgumentException(FormattableString.Invariant($"Time cannot go backwards: the filter is at {Current.Time}, and was asked for {time}."), nameof(time));
        }
    }
}
