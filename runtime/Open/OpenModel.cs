using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Evaluates a model, for a filter of your own. Wherever a method takes <c>states</c>, that is one state or several, one after another,
/// and each result then has a part for each. Matrices are stored row after row. One instance serves one thread at a time.
/// </summary>
/// <remarks>
/// Bad input gives an <see cref="ArgumentException"/>, and a state at which the model has no value an <see cref="ArithmeticException"/>.
/// </remarks>
public sealed partial class OpenModel
{
    private readonly ModelDescription model;
    private readonly FilterOptions options;
    private readonly OpenDynamics dynamics;
    private readonly OpenSensors sensors;

    /// <summary>Opens a model.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="options">Only the seed, the threads and the integration of the dynamics apply.</param>
    public OpenModel(IFilterModel model, FilterOptions? options = null)
        : this(model, options, Drawer.OpenModel)
    {
    }

    internal OpenModel(IFilterModel model, FilterOptions? options, Drawer drawer)
    {
        ArgumentNullException.ThrowIfNull(model);
        this.model = model.Describe();
        this.options = options ?? FilterOptions.Default;
        dynamics = new OpenDynamics(this.model);
        sensors = new OpenSensors(this.model);
        stateDraws = DrawsOf(drawer, part: 0);
        sensorDraws = DrawsOf(drawer, part: 1);
    }

    /// <summary>The length of a state.</summary>
    public int States => model.States;

    /// <summary>Whether the dynamics give the next state rather than a rate.</summary>
    public bool IsDiscrete => model.Discrete;

    private OpenTransition Paths => field ??= new OpenTransition(model, options);

    private EnsembleTools Tools => field ??= new EnsembleTools(model, options.Threads);

    private Cloud Weighted => field ??= new Cloud(States);

    /// <summary>Evaluates the <see cref="DynamicsAttribute"/> method.</summary>
    /// <param name="time">The time for the method.</param>
    /// <param name="states">One or more states.</param>
    /// <param name="values">Receives the rates, or the next states if the model is discrete.</param>
    /// <param name="jacobians">Receives their Jacobians, unless it is empty.</param>
    /// <param name="step">The length of the step, which a discrete model needs and a continuous one refuses.</param>
    public void Dynamics(
        double time, ReadOnlySpan<double> states, Span<double> values, Span<double> jacobians = default, double? step = null)
    {
        int count = Batch.Count(states, States);
        Batch.RequireRoom(values, count, States, states, nameof(values));
        Batch.RequireRoomOrNone(jacobians, count, States * States, states, nameof(jacobians));
        dynamics.Evaluate(Require.Finite(time), Checked(step), states, values, jacobians);
    }

    /// <summary>Evaluates the <see cref="ProcessNoiseAttribute"/> method, and gives zeros if there is none.</summary>
    /// <param name="time">The time for the method.</param>
    /// <param name="states">One or more states.</param>
    /// <param name="matrices">Receives the spectral densities, or the covariances of one step if the model is discrete.</param>
    /// <param name="step">The length of the step, which a discrete model needs and a continuous one refuses.</param>
    public void ProcessNoise(double time, ReadOnlySpan<double> states, Span<double> matrices, double? step = null)
    {
        Batch.RequireRoom(matrices, Batch.Count(states, States), States * States, states, nameof(matrices));
        dynamics.Noise(Require.Finite(time), Checked(step), states, matrices);
    }

    /// <summary>Follows states without noise, and gives the Φ and Q of an extended Kalman filter's P′ = Φ·P·Φᵀ + Q.</summary>
    /// <param name="from">The time of the states.</param>
    /// <param name="to">A time that is not earlier. A discrete model takes one step to a later one.</param>
    /// <param name="states">One or more states.</param>
    /// <param name="next">Receives where they end, with angles wrapped and quaternions normalised. It may be the states themselves.</param>
    /// <param name="jacobians">Receives each Φ, unless it is empty.</param>
    /// <param name="noises">Receives each Q, the covariance that process noise gathers along the path, unless it is empty.</param>
    public void Transition(
        double from, double to, ReadOnlySpan<double> states, Span<double> next,
        Span<double> jacobians = default, Span<double> noises = default)
    {
        int n = States, count = CountOnManifold(states);
        RequireInterval(from, to);
        Batch.RequireRoom(next, count, n, states == next ? [] : states, nameof(next));
        Batch.RequireRoomOrNone(jacobians, count, n * n, states, nameof(jacobians));
        Batch.RequireRoomOrNone(noises, count, n * n, states, nameof(noises));
        for (int item = 0; item < count; item++)
        {
            Span<double> jacobian = jacobians.IsEmpty ? [] : jacobians.Slice(item * n * n, n * n);
            Span<double> noise = noises.IsEmpty ? [] : noises.Slice(item * n * n, n * n);
            Paths.Follow(from, to, states.Slice(item * n, n), next.Slice(item * n, n), jacobian, noise);
        }
    }

    /// <summary>Evaluates a sensor's <see cref="MeasurementAttribute"/> method, h(x).</summary>
    /// <param name="time">The time for the method.</param>
    /// <param name="sensor">A sensor of this model that is not a likelihood.</param>
    /// <param name="states">One or more states.</param>
    /// <param name="values">Receives what it would read without noise.</param>
    /// <param name="jacobians">Receives the Jacobians, with a row for each component, unless it is empty.</param>
    public void Measure(double time, Sensor sensor, ReadOnlySpan<double> states, Span<double> values, Span<double> jacobians = default)
    {
        OpenSensors.RequirePrediction(sensor, "it predicts none");
        int count = Batch.Count(states, States);
        Batch.RequireRoom(values, count, sensor.Size, states, nameof(values));
        Batch.RequireRoomOrNone(jacobians, count, sensor.Size * States, states, nameof(jacobians));
        sensors.Measure(time, sensor, states, values, jacobians);
    }

    /// <summary>Writes y − h(x), with angles wrapped, y on the side of each predicted quaternion, and NaN where y is missing.</summary>
    public void Residuals(double time, Sensor sensor, ReadOnlySpan<double> measurement, ReadOnlySpan<double> states, Span<double> residuals)
    {
        OpenSensors.RequirePrediction(sensor, "it has no residuals");
        Batch.RequireRoom(residuals, Batch.Count(states, States), sensor.Size, states, nameof(residuals));
        sensors.Residuals(sensors.Take(time, sensor, measurement), states, residuals);
    }

    /// <summary>
    /// Writes the log density of a measurement given each state, for any kind of sensor. The gate is not applied. A state outside the
    /// sensor's domain gets −∞, and the call throws if all are outside.
    /// </summary>
    public void LogLikelihoods(double time, Sensor sensor, ReadOnlySpan<double> measurement, ReadOnlySpan<double> states, Span<double> logs)
    {
        Batch.RequireRoom(logs, Batch.Count(states, States), 1, states, nameof(logs));
        sensors.LogLikelihoods(sensors.Take(time, sensor, measurement), states, logs);
    }

    /// <summary>The mean and covariance of states, with angles taken on one turn and quaternions on one side.</summary>
    /// <param name="states">One or more states.</param>
    /// <param name="weights">One for each state, at any scale; empty for equal ones.</param>
    /// <param name="mean">Receives the mean.</param>
    /// <param name="covariance">Receives the covariance, unless it is empty.</param>
    public void Moments(ReadOnlySpan<double> states, ReadOnlySpan<double> weights, Span<double> mean, Span<double> covariance = default)
    {
        int count = CountOnManifold(states);
        Vectors.RequireLength(mean, States, nameof(mean));
        Vectors.RequireLength(covariance, covariance.IsEmpty ? 0 : States * States, nameof(covariance));
        Batch.Load(states, States, Weighted);
        int heaviest = weights.IsEmpty ? 0 : Weigh(weights, count);
        Tools.Manifold.Align(Weighted.Particles, states.Slice(heaviest * States, States));
        Tools.Moments.Measure(Weighted);
        Tools.Manifold.Gather(Weighted);
        Weighted.Mean.CopyTo(mean);
        Weighted.Covariance[..covariance.Length].CopyTo(covariance);
    }

    private static void RequireInterval(double from, double to)
    {
        if (Require.Finite(to) < Require.Finite(from))
        {
            throw new ArgumentException(FormattableString.Invariant($"Time cannot go backwards, from {from} to {to}."), nameof(to));
        }
    }

    // Returns the number of the heaviest state.
    private int Weigh(ReadOnlySpan<double> weights, int count)
    {
        Vectors.RequireFinite(weights, count, nameof(weights));
        double largest = 0;
        foreach (double weight in weights)
        {
            largest = weight >= 0 ? Math.Max(largest, weight) : throw new ArgumentException("A weight is negative.", nameof(weights));
        }

        if (largest == 0)
        {
            throw new ArgumentException("All weights are zero.", nameof(weights));
        }

        Span<double> shares = Weighted.Weights.Edit();
        for (int item = 0; item < count; item++)
        {
            shares[item] = weights[item] / largest;
        }

        Weighted.Weights.Normalize();
        return weights.IndexOf(largest);
    }

    private int CountOnManifold(ReadOnlySpan<double> states)
    {
        int count = Batch.Count(states, States);
        for (int item = 0; item < count && model.Quaternions.Length > 0; item++)
        {
            Batch.RequireQuaternions(model, states[(item * States)..], nameof(states));
        }

        return count;
    }

    private double Checked(double? step) => (IsDiscrete, step) switch
    {
        (true, { } length) => Require.Positive(length, nameof(step)),
        (true, null) => throw new ArgumentException($"Model '{model.Name}' is discrete, so give the length of its step.", nameof(step)),
        (false, null) => 0,
        _ => throw new ArgumentException($"Model '{model.Name}' is continuous and takes no step. Use {nameof(Transition)}.", nameof(step)),
    };
}
