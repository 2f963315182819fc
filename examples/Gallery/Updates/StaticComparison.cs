namespace DaruffGen.Examples;

/// <summary>One filter's score on a static case, and its posterior with the first seed; null if that run failed.</summary>
internal sealed record StaticEntry(Method Method, StaticScore Score, Belief? Shown);

/// <summary>Every filter on one static case, beside the truth.</summary>
internal sealed record StaticComparison(StaticCase Case, Belief Truth, IReadOnlyList<StaticEntry> Entries)
{
    public const int Particles = 2500;
    public const int Seeds = 10;

    public static StaticComparison Of(StaticCase problem, ulong seed)
    {
        Belief truth = Quadrature.Posterior(problem, Particles, new Noise(seed, Seeds));
        StaticEntry Enter(Method method)
        {
            StaticRun[] runs = [.. Enumerable.Range(0, Seeds).Select(run => problem.Run(method, Particles, new Noise(seed, run)))];
            return new StaticEntry(method, StaticScore.Of(runs, truth), runs[0].Posterior);
        }

        return new StaticComparison(problem, truth, [.. Method.All.Select(Enter)]);
    }
}
