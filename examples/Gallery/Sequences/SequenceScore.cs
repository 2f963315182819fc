namespace DaruffGen.Examples;

/// <summary>One filter on one sequence, over the last two thirds of each run that it finished.</summary>
/// <param name="Rmse">Of the position.</param>
/// <param name="Nees">The mean for each coordinate of the position; 1 is right.</param>
/// <param name="Ranks">How often the truth lies in each tenth of the belief; 0.1 is right.</param>
/// <param name="Exhausted">The updates, of all steps, in which the filter said that it could not represent the posterior.</param>
/// <param name="Failed">The runs in which it threw.</param>
internal sealed record SequenceScore(double Rmse, double Nees, double[] Ranks, int Exhausted, int Failed)
{
    private const int Bins = 10;

    /// <summary>How often the truth lies between the belief's 10% and 90% points; 0.8 is right.</summary>
    public double Coverage => Ranks[1..^1].Sum();

    /// <param name="runs">The errors of each run; null for one that failed.</param>
    public static SequenceScore Of(IReadOnlyList<StepError[]?> runs)
    {
        StepError[][] finished = [.. runs.OfType<StepError[]>()];
        StepError[] scored = [.. finished.SelectMany(run => run.Skip(run.Length / 3))];
        int[] bins = [.. scored.SelectMany(error => error.Ranks).Select(rank => Math.Min((int)(rank * Bins), Bins - 1))];
        return new SequenceScore(
            Rmse: Math.Sqrt(scored.Sum(error => error.SquaredDistance) / scored.Length),
            Nees: scored.Sum(error => error.Nees) / scored.Length,
            Ranks: [.. Enumerable.Range(0, Bins).Select(bin => (double)bins.Count(found => found == bin) / bins.Length)],
            Exhausted: finished.Sum(run => run.Count(error => error.Exhausted)),
            Failed: runs.Count - finished.Length);
    }
}
