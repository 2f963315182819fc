namespace DaruffGen.Examples;

/// <summary>How a belief stands to the true position after one step.</summary>
/// <param name="SquaredDistance">Of its mean from the truth.</param>
/// <param name="Nees">The normalised estimation error squared, divided by the number of coordinates.</param>
/// <param name="Ranks">For each coordinate, the share of its points below the truth. A true posterior makes them uniform.</param>
/// <param name="Exhausted">Whether the filter said that it could not represent the posterior.</param>
internal sealed record StepError(double SquaredDistance, double Nees, double[] Ranks, bool Exhausted = false)
{
    public static StepError Of(Belief belief, double[] truth, int positions)
    {
        IEnumerable<int> axes = Enumerable.Range(0, positions);
        double[] error = [.. axes.Select(i => belief.Mean[i] - truth[i])];
        double[] covariance = [.. from i in axes from j in axes select belief.Covariance[i * belief.States + j]];
        double[] ranks = [.. axes.Select(i => belief.Rank(i, truth[i]))];
        return new StepError(error.Sum(value => value * value), Statistics.Nees(error, covariance) / positions, ranks);
    }
}
