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
    private Estimate? current;

    public ModelDescription Model => model;

    public Readings Readings { get; } = new(model);

    public Estimate Current => current ??= Spare();

    /// <summary>Makes a prediction and its update as one, if it is set.</summary>
    public CombinedStep? Combined { get; init; }

    public void Predict(double time)
    {
        RequireTime(time);
        Run(time, reading: null, witness: null);
    }

    public UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        RequireTime(time);
        return Run(time, Take(sensor, measurement, time), witness: null);
    }

    /// <summary>Checks a measurement, and reads the sensor's parameters for it.</summary>
    public Reading Take(Sensor sensor, ReadOnlySpan<double> measurement, double time)
    {
        Sensor.RequireMeasurement(model, sensor, measurement);
        update.Require(sensor);
        return Readings.Take(sensor, measurement, time);
    }

    /// <summary>Predicts to a time that has been checked, and takes in a reading if there is one.</summary>
    public UpdateResult Run(double time, Reading? reading, IWitness? witness)
    {
        Estimate reached;
        UpdateResult result = reading is null ? default : UpdateResult.Missing(reading);
        if (Combined is not null && reading is not null && time > Current.Time)
        {
            witness?.Leaves(Current);
            reached = Spare().After(Current, time);
            result = Combined.Step(Current, reached, reading);
        }
        else
        {
            reached = Predicted(time, witness);
            if (reading is { Components: > 0 })
            {
                Estimate updated = Spare(reached).After(reached, time);
                result = update.Update(reached, updated, reading);
                if (result.Applies)
                {
                    witness?.Updates(reached);
                    reached = updated;
                }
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

    public void RequireTime(double time)
    {
        if (Require.Finite(time) < Current.Time)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"Time cannot go backwards: the filter is at {Current.Time}, and was asked for {time}. ")
                + $"Only a measurement may be late, within {nameof(FilterOptions)}.{nameof(FilterOptions.History)}.",
                nameof(time));
        }
    }

    private Estimate Predicted(double time, IWitness? witness)
    {
        Estimate reached = Current;
        while (reached.Time < time)
        {
            witness?.Leaves(reached);
            Estimate next = Spare(reached).After(reached, time);
            prediction.Predict(reached, next, Current.Time);
            reached = next;
        }

        return reached;
    }
}
