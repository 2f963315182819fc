using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Posteriors;

public class ProcessNoiseTests
{
    private static readonly FilterOptions Options = new() { Particles = 4000 };

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.01, 1)]
    [InlineData(0, 40)]
    public void MultiplicativeNoiseKeepsAStatePositiveAndLogNormal(double variance, int calls)
    {
        var filter = new DaruffFilter(new Asset(), [1], [variance], Options);
        for (int call = 1; call <= calls; call++)
        {
            filter.Predict((double)call / calls);
        }

        double[] logs = [.. Kit.Particles(filter).Select(x => Math.Log(x))];
        double mean = logs.Average();
        Kit.Near([1, -0.5 - variance / 2, 1 + variance], [filter.Mean[0], mean, logs.Average(x => (x - mean) * (x - mean))], 0.08);
    }

    [Fact]
    public void ASquareRootDiffusionStaysPositiveAndSettles()
    {
        // Its stationary law is the gamma distribution of mean 1 and variance ½.
        var filter = new OdeFlowFilter(new Asset { IsRoot = true }, [1], [0], new() { Particles = 2000 });
        filter.Predict(4);
        Kit.HasMoments(filter, [1], [0.5], 0.1);
        Assert.All(Kit.Particles(filter), x => Assert.True(x >= 0));
    }

    [Fact]
    public void DiscreteNoiseIsTakenWhereEachParticleStarts()
    {
        var filter = new DaruffFilter(new Shore(), [-2, 0], Covariance.FromSigmas(1, 0), Options);
        filter.Predict(1);
        ILookup<bool, double> sides = Kit.Particles(filter).Chunk(2).ToLookup(x => x[0] > 0, x => x[1]);
        Assert.All(sides[false], y => Assert.Equal(0, y));
        Assert.Equal(4, sides[true].Average(y => y * y), 1.5);
    }

    // From rest, ∫W² has the mean t²/2 and the variance t⁴/3, and ∫W·V has the variance t⁴/6.
    [Theory]
    [InlineData(false, 50, 1e4 / 3)]
    [InlineData(true, 0, 1e4 / 6)]
    public void AStateWithoutSpreadHidesNoCurvature(bool isProduct, double mean, double variance)
    {
        var filter = new DaruffFilter(new Energy { IsProduct = isProduct }, [0, 0, 0], new double[9], Options);
        filter.Predict(10);
        Kit.Near([mean, Math.Sqrt(variance)], [filter.Mean[2], filter.Sigma(2)], 0.08 * Math.Sqrt(variance));
    }
}
