namespace DaruffGen.Benchmarks;

/// <summary>Where an estimate should be. Its error is the length of the first states' deviations, each divided by its unit.</summary>
internal sealed record Goal(double[] Values, double[] Units)
{
    /// <summary>Makes the error the root mean square over the states, in their true σ.</summary>
    public static Goal InSigmas(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        int n = mean.Length;
        double[] units = new double[n];
        for (int i = 0; i < n; i++)
        {
            units[i] = Math.Sqrt(n * covariance[i * n + i]);
        }

        return new Goal([.. mean], units);
    }

    public double SquaredError(ReadOnlySpan<double> estimate)
    {
        double sum = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            double deviation = (estimate[i] - Values[i]) / Units[i];
            sum += deviation * deviation;
        }

        return sum;
    }
}

/// <summary>One measurement of a trial. The estimate after it is scored if it has a goal.</summary>
internal sealed record Look(double Time, double[] Reading, Goal? Goal);

/// <summary>A problem that both filters run from the prior to the last measurement, in trials that each have a seed of their own.</summary>
internal sealed record Contest
{
    public required string Name { get; init; }

    public required string ErrorLabel { get; init; }

    public required IFilterModel Model { get; init; }

    public required Sensor Sensor { get; init; }

    /// <summary>Sets the model's parameters for a measurement, counted from 1.</summary>
    public Action<int> Aim { get; init; } = _ => { };

    public required double[] Mean { get; init; }

    public required double[] Covariance { get; init; }

    public required Look[][] Trials { get; init; }
}
