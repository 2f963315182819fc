namespace DaruffGen;

/// <summary>
/// A true state that follows a model with its process noise, and the measurements that sensors make of it. The path depends on the seed
/// and on the times that it is advanced to, but not on what is measured. It is independent of a filter that has the same seed.
/// </summary>
public sealed class Simulation
{
    private readonly OpenModel model;
    private readonly double[] state;

    /// <summary>Starts from a given state at time 0, with seed 0.</summary>
    public Simulation(IFilterModel model, ReadOnlySpan<double> start)
        : this(model, start, options: null)
    {
    }

    /// <summary>Starts from a given state.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="start">The state at the start time.</param>
    /// <param name="options">Only the seed, the start time and the integration of the dynamics apply.</param>
    public Simulation(IFilterModel model, ReadOnlySpan<double> start, FilterOptions? options)
        : this(model, options)
    {
        Vectors.RequireFinite(start, state.Length, nameof(start));
        this.model.DrawStates(start, new double[state.Length * state.Length], state);
    }

    /// <summary>Starts from a draw of a filter's prior, as a test of its consistency needs.</summary>
    /// <param name="model">Its parameters are read anew at each call.</param>
    /// <param name="mean">The prior mean.</param>
    /// <param name="covariance">The prior covariance, row after row. It may be singular.</param>
    /// <param name="options">Only the seed, the start time and the integration of the dynamics apply.</param>
    public Simulation(IFilterModel model, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance, FilterOptions? options = null)
        : this(model, options) => this.model.DrawStates(mean, covariance, state);

    private Simulation(IFilterModel model, FilterOptions? options)
    {
        options ??= FilterOptions.Default;
        this.model = new OpenModel(model, options with { Threads = 1 }, OpenModel.Drawer.Simulation);
        state = new double[this.model.States];
        Time = options.StartTime;
    }

    /// <summary>The time of the state.</summary>
    public double Time { get; private set; }

    /// <summary>The truth. The span is valid until the next <see cref="Advance"/>.</summary>
    public ReadOnlySpan<double> State => state;

    /// <summary>Moves the truth to a time that is not earlier than <see cref="Time"/>. A discrete model takes one step.</summary>
    public void Advance(double time)
    {
        model.Move(Time, Require.Finite(time), state);
        Time = time;
    }

    /// <summary>Draws what a sensor reads now.</summary>
    /// <exception cref="ArgumentException">The sensor is a <see cref="LikelihoodAttribute"/> method, or of another model.</exception>
    public double[] Measure(Sensor sensor)
    {
        ArgumentNullException.ThrowIfNull(sensor);
        double[] measurement = new double[sensor.Size];
        model.DrawMeasurements(Time, sensor, state, measurement);
        return measurement;
    }
}
