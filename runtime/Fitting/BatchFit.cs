using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>
/// Fits the state at an epoch to a batch of observations, by damped least squares in square-root form. The state follows the
/// dynamics exactly: the model's process noise is not used.
/// </summary>
public sealed class BatchFit
{
    private readonly ModelDescription model;
    private readonly double[] guess;
    private readonly Observations observations;
    private readonly InputWatch inputs;
    private Chart chart;

    /// <summary>Starts a fit without observations or a prior.</summary>
    /// <param name="model">The parameters of its dynamics are read when the fit is solved, and hold for the whole arc.</param>
    /// <param name="epoch">The time of the state that is fitted.</param>
    /// <param name="guess">Where the search starts. It carries no weight.</param>
    public BatchFit(IFilterModel model, double epoch, ReadOnlySpan<double> guess)
    {
        ArgumentNullException.ThrowIfNull(model);
        this.model = model.Describe();
        Epoch = Require.Finite(epoch);
        RequireState(guess, nameof(guess));
        this.guess = guess.ToArray();

        var probe = new ChangeProbe(this.guess);
        observations = new Observations(this.model, probe);
        inputs = new InputWatch(model, this.model, probe);
        chart = Chart.WithoutPrior(this.model, guess);
    }

    /// <summary>The time of the state that is fitted.</summary>
    public double Epoch { get; }

    /// <summary>The number of observations.</summary>
    public int Count => observations.Count;

    /// <summary>Sets what is known of the state at the epoch without the observations, in place of any earlier prior.</summary>
    /// <param name="mean">NaN for a state that has no prior. Its row and column of the covariance are then ignored.</param>
    /// <param name="covariance">Row after row. A state or a combination without variance is held at its mean.</param>
    public void SetPrior(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance) =>
        chart = Chart.WithPrior(model, guess, mean, covariance);

    /// <summary>Adds an observation at any time, with the sensor's parameters, noise and gate as they are now.</summary>
    /// <param name="time">Before or after the epoch, in any order. Discrete dynamics take one step to each later time.</param>
    /// <param name="sensor">With Gaussian or Student's t noise.</param>
    /// <param name="measurement">NaN drops that component alone.</param>
    /// <exception cref="InvalidOperationException">The dynamics have changed since the last observation was added.</exception>
    public void Add(double time, Sensor sensor, ReadOnlySpan<double> measurement)
    {
        RequireTime(time);
        Sensor.RequireMeasurement(model, sensor, measurement);
        if (sensor.Function.IsLikelihood)
        {
            throw new ArgumentException($"Sensor '{sensor.Name}' is a [Likelihood], which has no residuals to fit.", nameof(sensor));
        }

        Observation observation = observations.Capture(time, sensor, measurement);
        inputs.Note(time);
        observations.Add(observation);
    }

    /// <summary>Searches from the constructor's guess. A fit that fails says so in <see cref="FitResult.Status"/>.</summary>
    /// <exception cref="ArithmeticException">The model cannot be evaluated at the guess.</exception>
    /// <exception cref="InvalidOperationException">Something that the observations rest on was changed after they were added.</exception>
    public FitResult Solve(FitOptions? options = null) => SolveFrom(guess, options);

    /// <summary>Searches from another guess, such as an earlier result.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public FitResult SolveFrom(ReadOnlySpan<double> guess, FitOptions? options = null)
    {
        RequireState(guess, nameof(guess));
        options ??= FitOptions.Default;
        observations.RequireUnchanged();

        var arc = new Arc(model, Epoch, observations, chart, options);
        var search = new DampedSearch(arc, options);
        LeastSquares solution = search.Run(chart.ParametersOf(guess));
        inputs.RequireOneSetting(arc, solution.Trial);
        return FitSummary.Of(arc, solution, search);
    }

    private void RequireState(ReadOnlySpan<double> state, string name)
    {
        Vectors.RequireFinite(state, model.States, name);
        Chart.RequireQuaternions(model, state, name);
    }

    private void RequireTime(double time)
    {
        if (Require.Finite(time) < Epoch && model.Discrete)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"Discrete dynamics cannot go back from the epoch {Epoch} to {time}."), nameof(time));
        }
    }
}
