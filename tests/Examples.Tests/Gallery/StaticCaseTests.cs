namespace DaruffGen.Examples.Tests;

public sealed class StaticCaseTests
{
    // The means and variances come from an independent quadrature.
    public static TheoryData<string, double[], double[]> Posteriors => new()
    {
        { "range", [-0.8490, 0.3553], [0.06598, 0.17612] },
        { "square", [0.5585], [1.65955] },
        { "saturating", [1.1525], [0.03337] },
        { "two beacons", [4, 0.5547], [0.0078, 8.6719] },
        { "three beacons", [4, -2.9986], [0.00781, 0.00582] },
    };

    [Theory]
    [MemberData(nameof(Posteriors))]
    public void TheQuadratureFindsTheTruePosterior(string name, double[] mean, double[] variances)
    {
        Belief truth = Quadrature.Posterior(Case(name), 1, new Noise(1));

        Assert.All(mean.Index(), state => Assert.Equal(state.Item, truth.Mean[state.Index], 1e-4));
        Assert.All(variances.Index(), state => Assert.Equal(1, truth.Variance(state.Index) / state.Item, 0.005));
    }

    [Theory]
    [MemberData(nameof(Posteriors))]
    public void TheDefaultFilterFindsTheTruePosterior(string name, double[] mean, double[] variances)
    {
        StaticScore score = Score(name, 2500, mean, variances);

        Assert.Equal(0, score.Failed);
        Assert.Equal(0, score.Exhausted);
        Assert.InRange(score.MeanError, 0, 0.15);
        Assert.InRange(score.VarianceRatio, 0.85, 1.15);
    }

    // Sampling error alone would fall to a sixth.
    [Theory]
    [MemberData(nameof(Posteriors))]
    public void TheErrorFallsWithMoreParticles(string name, double[] mean, double[] variances) =>
        Assert.InRange(Score(name, 9000, mean, variances).MeanError, 0, Score(name, 250, mean, variances).MeanError / 2);

    [Fact]
    public void AFilterThatThrowsIsScoredAsFailed()
    {
        // The range has no gradient at the beacon.
        StaticRun run = (StaticCase.Range with { Mean = [0, 0] }).Run(Method.Ekf, 10, new Noise(1));
        StaticScore score = StaticScore.Of([run], new Belief([0, 0], [1, 0, 0, 1], []));

        Assert.Equal(new StaticScore(double.NaN, double.NaN, Exhausted: 0, Failed: 1), score);
    }

    private static StaticCase Case(string name) => StaticCase.All.Single(problem => problem.Name == name);

    private static StaticScore Score(string name, int particles, double[] mean, double[] variances)
    {
        var truth = new Belief(mean, Covariance.FromSigmas([.. variances.Select(Math.Sqrt)]), []);
        StaticRun Run(int seed) => Case(name).Run(Method.Corrected, particles, new Noise(1, seed));
        return StaticScore.Of([.. Enumerable.Range(0, 10).Select(Run)], truth);
    }
}
