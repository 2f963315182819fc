namespace DaruffGen.Examples.Tests;

public sealed class SequenceTests
{
    [Theory]
    [InlineData("growth", 10_000)]
    [InlineData("Lorenz 63", 10_000)]
    [InlineData("bearings only", 200_000)]
    public void TheDefaultFilterIsAsAccurateAsALargeBootstrapFilter(string name, int referenceSize)
    {
        var context = new RunContext(null, Seed: 1, TextWriter.Null, TextWriter.Null, CancellationToken.None);
        var comparison = SequenceComparison.Of(Case(name) with { ReferenceSize = referenceSize }, [Method.Corrected], runs: 12, context);
        SequenceScore score = Assert.Single(comparison.Filters).Score;

        Assert.Equal(0, score.Failed);
        Assert.InRange(score.Rmse / comparison.Reference.Score.Rmse, 0.9, 1.1);
    }

    // The errors of a bearings-only run persist through its steps, so that it counts for few independent ranks.
    [Theory]
    [InlineData("growth", 24)]
    [InlineData("Lorenz 63", 24)]
    [InlineData("bearings only", 100)]
    public void TheTruthRanksUniformlyAmongTheParticlesAndTheNeesFits(string name, int runs)
    {
        SequenceCase problem = Case(name);
        StepError[] Run(int run)
        {
            var noise = new Noise(1, run);
            return problem.Follow(Method.Corrected, problem.Simulate(noise), SequenceComparison.Particles, noise);
        }

        SequenceScore score = SequenceScore.Of([.. Enumerable.Range(0, runs).AsParallel().AsOrdered().Select(Run)]);

        Assert.Equal(0, score.Failed);
        Assert.InRange(score.Coverage, 0.75, 0.85);
        Assert.All(score.Ranks, share => Assert.InRange(share, 0.06, 0.14));
        Assert.InRange(score.Nees, 0.7, 1.4);
    }

    [Fact]
    public void FailedRunsAreCountedAndTheFirstThirdIsNotScored()
    {
        StepError[] run = [new(100, 50, [0.5]), new(1, 1, [0.05]), new(7, 3, [0.5])];
        SequenceScore score = SequenceScore.Of([run, null]);

        Assert.Equal(1, score.Failed);
        Assert.Equal(2, score.Rmse);
        Assert.Equal(2, score.Nees);
        Assert.Equal(0.5, score.Coverage);
    }

    private static SequenceCase Case(string name) => SequenceCase.All.Single(problem => problem.Name == name);
}
