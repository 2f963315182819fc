namespace DaruffGen;

/// <summary>A mean NEES or NIS beside its chi-square bounds.</summary>
public sealed class ConsistencyReport
{
    /// <param name="sum">The sum of the independent samples.</param>
    /// <param name="degrees">The sum of their degrees of freedom.</param>
    /// <param name="samples">Their number.</param>
    /// <param name="confidence">The probability between the bounds.</param>
    internal ConsistencyReport(double sum, double degrees, long samples, double confidence)
    {
        if (confidence is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(confidence), confidence, "The confidence must be between 0 and 1, such as 0.95.");
        }

        Samples = samples;
        Mean = sum / samples;
        Expected = degrees / samples;
        Lower = degrees > 0 ? ChiSquare.Quantile((1 - confidence) / 2, degrees) / samples : 0;
        Upper = degrees > 0 ? ChiSquare.Quantile((1 + confidence) / 2, degrees) / samples : 0;
    }

    /// <summary>How many independent samples the bounds allow for: updates for the NIS, and runs for the NEES.</summary>
    public long Samples { get; }

    /// <summary>The mean of the samples.</summary>
    public double Mean { get; }

    /// <summary>What a consistent filter gives on average: the mean degrees of freedom.</summary>
    public double Expected { get; }

    /// <summary>The least <see cref="Mean"/> that passes.</summary>
    public double Lower { get; }

    /// <summary>The largest <see cref="Mean"/> that passes.</summary>
    public double Upper { get; }

    /// <summary>Where the mean lies.</summary>
    public Consistency Verdict =>
        Mean > Upper ? Consistency.Overconfident : Mean < Lower ? Consistency.Underconfident : Consistency.Consistent;

    /// <summary>The verdict with its figures.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Verdict}: {Mean:F2}, where {Expected:F2} is expected and {Lower:F2} to {Upper:F2} pass");
}
