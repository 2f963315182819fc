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

    [Theory]
    [InlineData("random")]
    [InlineData("random par")]
    public void NoiseAMillionTimesNarrowerThanTheStatesIsKept(string kind)
    {
        static double Spread(IFilter filter)
        {
            double[] differences = [.. Kit.Particles(filter).Chunk(2).Select(x => x[0] - x[1])];
            double mean = differences.Average();
            return Math.Sqrt(differences.Average(value => (value - mean) * (value - mean)));
        }

        IFilter updated = Kit.Make(kind, new Twins(), [0, 0], [1, 0, 0, 1]), predicted = Kit.Make(kind, new Twins(), [0, 0], new double[4]);
        updated.Update(new Twins().BothSensor(Covariance.FromSigmas(1, 1e-6)), [0.5, 0.2]);
        predicted.Predict(1);
        Kit.Near([1e-6, 1e-6], [Spread(updated), Spread(predicted)], 1e-8);
    }

    [Theory]
    [InlineData("ekf", 1e5)]
    [InlineData("ekf", 1e9)]
    [InlineData("random", 1e5)]
    [InlineData("random", 1e7)]
    [InlineData("random par", 1e5)]
    [InlineData("random par", 1e7)]
    public void APriorFarWiderThanTheSensorGivesLeastSquares(string kind, double sigma)
    {
        IFilter filter = Kit.Make(kind, new Glider(), [0, 0], Covariance.FromSigmas(sigma, sigma));
        for (int i = 1; i <= 10; i++)
        {
            filter.Step(i, new Glider().PositionSensor([1e-6]), [2.0 * i + (i % 2 == 0 ? 1e-3 : -1e-3)]);
        }

        Kit.Near([2 + 5e-3 / 82.5, 1e-3 / Math.Sqrt(82.5)], [filter.Mean[1], filter.Sigma(1)], 1e-5);
    }
}
