namespace DaruffGen.Examples;

/// <summary>One filter at one look, over all runs. Means leave out the runs that diverged; the median and the share count them.</summary>
/// <param name="MeanNees">6 for a consistent filter.</param>
/// <param name="MedianNees">5.35 for a consistent filter.</param>
/// <param name="Consistent">The share of runs with a NEES below <see cref="Bound"/>.</param>
/// <param name="Rmse">Of the position, in m.</param>
/// <param name="Sigma">The RMSE that the filter expects.</param>
/// <param name="Diverged">The runs in which the filter has failed by now.</param>
internal sealed record OrbitScore(double MeanNees, double MedianNees, double Consistent, double Rmse, double Sigma, int Diverged)
{
    /// <summary>The 99% point of the chi-square distribution with six degrees of freedom.</summary>
    public const double Bound = 16.812;

    public static OrbitScore Of(IReadOnlyList<OrbitError> runs)
    {
        OrbitError[] alive = [.. runs.Where(run => double.IsFinite(run.Nees))];
        double Mean(Func<OrbitError, double> value) => alive.Sum(value) / alive.Length;
        return new(
            Mean(run => run.Nees),
            Statistics.Median(runs.Select(run => run.Nees)),
            (double)runs.Count(run => run.Nees < Bound) / runs.Count,
            Math.Sqrt(Mean(run => run.Distance * run.Distance)),
            Math.Sqrt(Mean(run => run.Sigma * run.Sigma)),
            runs.Count - alive.Length);
    }

    public static string[] Columns(string prefix) => [.. "nees,median_nees,consistent,rmse,sigma,diverged".Split(',').Select(name => prefix + name)];

    public double[] Cells() => [MeanNees, MedianNees, Consistent, Rmse, Sigma, Diverged];
}
