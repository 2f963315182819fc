using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Follows a state from the epoch to every observation, and linearises each in the unknowns.</summary>
internal sealed class Arc(ModelDescription model, double epoch, Observations observations, Chart chart, FitOptions options)
{
    private readonly int n = model.States;
    private readonly LegMover mover = new(model, options);

    public ModelDescription Model => model;

    public Chart Chart => chart;

    public FitOptions Options => options;

    public IReadOnlyList<Observation> Observations => observations.All;

    public Leg[] Legs { get; } = Leg.Outwards(epoch, observations.All);

    /// <summary>Whether the slopes hold the error of an integration, and not only rounding.</summary>
    public bool IsIntegrated => model.Dynamics is not null && !model.Discrete && Legs.Any(leg => leg.From != leg.To);

    /// <summary>Follows the arc, or throws an <see cref="ArithmeticException"/> where the model fails.</summary>
    /// <param name="unknowns">As the <see cref="Chart"/> has them.</param>
    /// <param name="units">For each unknown, a change of which the integration resolves 1e-9.</param>
    public Trial Follow(double[] unknowns, double[] units)
    {
        var trial = new Trial(unknowns, new double[n], new double[n * n], new TrialLine[observations.Count]);
        chart.Place(unknowns, trial.State, trial.Slopes);

        double[] state = new double[n], slopes = new double[n * n];
        foreach (Leg leg in Legs)
        {
            if (leg.Previous is null)
            {
                trial.State.CopyTo(state, 0);
                ScaleColumns(trial.Slopes, units, slopes);
            }

            mover.Move(state, slopes, leg);
            trial.Lines[leg.Observation] = Linearize(observations[leg.Observation], state, slopes, units);
        }

        return trial;
    }

    private void ScaleColumns(double[] matrix, double[] units, double[] scaled)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            scaled[i] = i % n < units.Length ? matrix[i] * units[i % n] : 0;
        }
    }

    private TrialLine Linearize(Observation observation, double[] state, double[] slopes, double[] units)
    {
        int size = observation.Sensor.Size, k = units.Length;
        double[] reach = new double[k];
        if (observation.Noise.Components == 0)
        {
            return new TrialLine([.. state], [.. Enumerable.Repeat(double.NaN, size)], [], reach, 0);
        }

        Innovation sensor = observations.Recall(observation);
        sensor.Linearize(state);
        double[] rows = new double[size * (k + 1)];
        double square = 0;
        for (int component = 0; component < size; component++)
        {
            Span<double> row = rows.AsSpan(component * (k + 1), k + 1);
            Chain(sensor.Slopes.Slice(component * n, n), slopes, units, row, reach);
            row[k] = Vectors.Dot(sensor.Residual, sensor.Reading.Whitener[(component * size)..]);
            square += row[k] * row[k];
        }

        if (!double.IsFinite(square) || !Vectors.IsFinite(reach))
        {
            throw new ArithmeticException(FormattableString.Invariant(
                $"The residual of sensor '{observation.Sensor.Name}' at time {observation.Time}, or its slope, overflows."));
        }

        return new TrialLine([.. state], [.. sensor.Reading.Mask(sensor.Residual)], rows, reach, square);
    }

    // The chain rule, from a component's slopes in the state to its slopes in the unknowns.
    private void Chain(ReadOnlySpan<double> seen, double[] slopes, double[] units, Span<double> row, double[] reach)
    {
        for (int j = 0; j < units.Length; j++)
        {
            double sum = 0, uncancelled = 0;
            for (int i = 0; i < n; i++)
            {
                double term = seen[i] * slopes[i * n + j] / units[j];
                sum += term;
                uncancelled += Math.Abs(term);
            }

            row[j] = sum;
            reach[j] += uncancelled * uncancelled;
        }
    }
}
