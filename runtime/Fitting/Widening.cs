namespace DaruffGen;

/// <summary>
/// Far from the solution every observation looks like an outlier. So those that may be outliers are first given heavy tails as wide as
/// the median residual of their sensor method, which narrow to the stated noise as the fit improves.
/// </summary>
internal static class Widening
{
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
                losses[i] = losses[i].Widened(scale);
            }
        }

        return losses;
    }
}
