namespace DaruffGen.Examples;

/// <summary>One filter on one static case, over several seeds. Each figure is of its worst state, without the failed runs.</summary>
/// <param name="MeanError">The RMS error of the mean, in true σ.</param>
/// <param name="VarianceRatio">The mean of the filter's variance over the true one.</param>
/// <param name="Exhausted">The runs in which the filter said that it could not represent the posterior.</param>
/// <param name="Failed">The runs in which it threw.</param>
internal sealed record StaticScore(double MeanError, double VarianceRatio, int Exhausted, int Failed)
{
    public static StaticScore Of(IReadOnlyList<StaticRun> runs, Belief truth)
    {
        Belief[] finished = [.. runs.Select(run => run.Posterior).OfType<Belief>()];
        int exhausted = runs.Count(run => run.Exhausted);
        int failed = runs.Count - finished.Length;
        if (finished.Length == 0)
        {
            return new StaticScore(double.NaN, double.NaN, exhausted, failed);
        }

        double SquaredError(int state) => finished.Average(belief => Math.Pow(belief.Mean[state] - truth.Mean[state], 2));
        double Error(int state) => Math.Sqrt(SquaredError(state) / truth.Variance(state));
        double Ratio(int state) => finished.Average(belief => belief.Variance(state)) / truth.Variance(state);

        IEnumerable<int> states = Enumerable.Range(0, truth.States);
        double worstRatio = states.Select(Ratio).MaxBy(ratio => Math.Abs(Math.Log(ratio)));
        return new StaticScore(states.Max(Error), worstRatio, exhausted, failed);
    }
}
