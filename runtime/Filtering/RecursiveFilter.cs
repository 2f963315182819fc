using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>What all filters of this library share. It cannot be derived from elsewhere.</summary>
public abstract class RecursiveFilter : IFilter
{
    // The current estimate, a prediction and an update.
    private readonly Estimate?[] estimates = new Estimate?[3];
    private readonly Dictionary<Kernel, Innovation> innovations = [];
    private readonly int particles;

    private protected RecursiveFilter(IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions options, int particles)
    {
        ArgumentNullException.ThrowIfNull(model);
        (Model, Options, this.particles) = (model.Describe(), options, particles);
        Vectors.RequireFinite(mean, States, nameof(mean));
        Matrices.RequireCovariance(covariance, States, nameof(covariance));
        foreach (int first in Model.Quaternions)
        {
            if (!mean.Slice(first, 4).ContainsAnyExcept(0.0))
            {
                throw new ArgumentException($"States {first} to {first + 3} are a unit quaternion, but their mean is zero.", nameof(mean));
            }
        }

        Current = Spare();
        (Current.Time, Current.Seed) = (options.StartTime, options.Seed);
        mean.CopyTo(Current.Mean);
        covariance.CopyTo(Current.Covariance);
        Matrices.Symmetrize(Current.Covariance, States);
    }

    /// <inheritdoc/>
    public int States => Model.States;

    /// <inheritdoc/>
    public double Time => Current.Time;

    /// <inheritdoc/>
    public ReadOnlySpan<double> Mean => Current.Mean;

    /// <inheritdoc/>
    public ReadOnlySpan<double> Covariance => Current.Covariance;

    private protected ModelDescription Model { get; }

    private protected FilterOptions Options { get; }

    private protected Estimate Current { get; private set; }

    /// <inheritdoc/>
    public double Sigma(int state) => Math.Sqrt(Math.Max(0, Current.Covariance[Require.InRange(state, 0, States - 1) * (States + 1)]));

    /// <inheritdoc/>
    public void Predict(double time)
    {
        RequireTime(time);
        Begin();
        Commit(Predicted(time));
    }

    /// <inheritdoc/>
    public UpdateResult Update(Sensor sensor, ReadOnlySpan<double> measurement) => Step(Time, sensor, measurement);

    /// <inheritdoc/>
    public UpdateResult Step(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        RequireTime(time);
        RequireMeasurement(Model, sensor, measurement);
        if (!innovations.TryGetValue(sensor.Equations.Linearization, out Innovation? innovation))
        {
            innovation = innovations[sensor.Equations.Linearization] = new Innovation(States, sensor.Equations);
        }

        Begin();
        Commit(Stepped(time, sensor, measurement, innovation, out UpdateResult result));
        return result;
    }

    /// <inheritdoc/>
    public void Save(string path) => FilterFile.Write(path, Model, Current);

    /// <inheritdoc/>
    public void Restore(string path)
    {
        Estimate restored = Spare();
        FilterFile.Read(path, Model, restored);
        Begin();
        Commit(restored);
    }

    internal static void RequireMeasurement(ModelDescription model, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        ArgumentNullException.ThrowIfNull(sensor);
        if (sensor.Model.Name != model.Name)
        {
            throw new ArgumentException($"Sensor '{sensor.Name}' belongs to model '{sensor.Model.Name}', not to '{model.Name}'.", nameof(sensor));
        }

        if (measurement.Length != sensor.Size)
        {
            throw new ArgumentException($"The measurement has {measurement.Length} values, but sensor '{sensor.Name}' has {sensor.Size}.", nameof(measurement));
        }

        if (measurement.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity) is >= 0 and int bad)
        {
            throw new ArgumentException($"Component {bad} of the measurement of sensor '{sensor.Name}' is infinite. Use NaN for a missing one.", nameof(measurement));
        }
    }

    /// <summary>Writes the moments and particles of a prediction to a later time. It may stop short, and then lowers that time.</summary>
    private protected abstract void Propagate(Estimate from, Estimate next);

    /// <summary>Writes the moments and particles of an update, which the innovation has been prepared for.</summary>
    private protected abstract void Correct(Estimate from, Estimate next, Sensor sensor, Innovation innovation);

    private protected virtual Estimate Stepped(double time, Sensor sensor, ReadOnlySpan<double> measurement, Innovation innovation, out UpdateResult result)
    {
        Estimate predicted = Predicted(time);
        result = innovation.Compare(sensor, measurement, time, predicted.Mean, predicted.Covariance);
        if (!result.Applies)
        {
            return predicted;
        }

        Estimate updated = Spare(predicted).After(predicted, time);
        Correct(predicted, updated, sensor, innovation);
        return updated;
    }

    /// <summary>Called before the work of each call.</summary>
    private protected virtual void Begin()
    {
    }

    /// <summary>Called when a call has succeeded.</summary>
    private protected virtual void End()
    {
    }

    /// <summary>An estimate that is neither the current one nor <paramref name="busy"/>.</summary>
    private protected Estimate Spare(Estimate? busy = null)
    {
        for (int i = 0; ; i++)
        {
            if ((estimates[i] ??= new Estimate(States, particles)) is var estimate && estimate != Current && estimate != busy)
            {
                return estimate;
            }
        }
    }

    private protected Estimate Predicted(double time)
    {
        Estimate reached = Current;
        while (reached.Time < time)
        {
            Estimate next = Spare(reached).After(reached, time);
            Propagate(reached, next);
            reached = next;
        }

        return reached;
    }

    private void RequireTime(double time)
    {
        if (Require.Finite(time) < Time)
        {
            throw new ArgumentException(FormattableString.Invariant($"Time cannot go backwards: the filter is at {Time}, and was asked for {time}."), nameof(time));
        }
    }

    private void Commit(Estimate next)
    {
        if (!Vectors.IsFinite(next.Mean) || !Vectors.IsFinite(next.Covariance))
        {
            throw new ArithmeticException(FormattableString.Invariant($"The estimate for time {next.Time} diverged: its mean or covariance is not finite."));
        }

        Current = next;
        End();
    }
}
