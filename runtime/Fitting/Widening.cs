namespace DaruffGen;

/// <summary>
/// Far from the solution every observation looks like an outlier. So those that may be outliers are first given heavy tails as wide as
/// the median residual of their sensor method, which narrow to the stated noise as the fit improves.
/// </summary>
internal static class Widening
{
    // The median of this many is a good observation, so those near it keep their stated weight. Fewer may all be outliers.
    private const int Quorum = 10;

    /// <summary>Whether a gate would reject anything, or there are heavy tails to get lost in.</summary>
    public static bool IsNeeded(IReadOnlyList<Observation> observations, Trial trial) =>
        observations.Zip(trial.Lines).Any(pair => pair.First.Noise.Degrees > 0 || pair.First.Noise.Rejects(pair.Second.Square));

    public static Loss[] For(IReadOnlyList<Observation> observations, Trial trial)
    {
        Loss[] losses = [.. observations.Select(observation => observation.Noise)];
        IEnumerable<int> robust = Enumerable.Range(0, losses.Length).Where(i => observations[i].Noise.ExpectsOutliers);
        foreach (IGrouping<int, int> method in robust.GroupBy(i => observations[i].Method))
        {
            double[] squares = [.. method.Select(i => trial.Lines[i].Square / losses[i].Components).Order()];
            double scale = Math.Max(1, squares[squares.Length / 2]);
            foreach (int i in method)
            {
                losses[i] = losses[i].Widened(scale, strength: squares.Length >= Quorum ? scale : 1);
            }
        }

        return losses;
    }
}
