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
        // Its stationary law is the gamma distribution of mean 1 and variance 2.
        var filter = new OdeFlowFilter(new Asset { IsRoot = true }, [1], [0], new() { Particles = 2000 });
        filter.Predict(4);
        Kit.HasMoments(filter, [1], [2], 0.12);
        Assert.All(Kit.Particles(filter), x => Assert.True(x >= 0));
    }

    [Fact]
    public void TheSizeOfTheNoiseIsLearnt()
    {
        (var random, double place) = (new Random(4), 0.0);
        double[] readings = [.. Enumerable.Range(0, 60).Select(_ => (place += 1.3 * random.Gaussian()) + 0.5 * random.Gaussian())];
        double LogLikelihood(double logSigma)
        {
            (double mean, double variance, double sum) = (0, 1, 0);
            foreach (double y in readings)
            {
                variance += Math.Exp(2 * logSigma);
                sum += Quadrature.Gaussian(y, mean, variance + 0.25);
                double gain = variance / (variance + 0.25);
                (mean, variance) = (mean + gain * (y - mean), variance * (1 - gain));
            }

            return sum;
        }

        var filter = new DaruffFilter(new Volatile(), [0, 0], Covariance.FromSigmas(1, 0.2), Options);
        foreach (double y in readings)
        {
            filter.Step(filter.Time + 1, new Volatile().PlaceSensor([0.25]), [y]);
        }

        Quadrature right = Quadrature.Of(logSigma => Quadrature.Gaussian(logSigma, 0, 0.04) + LogLikelihood(logSigma), -1, 1);
        Kit.Near([right.Mean, Math.Sqrt(right.Variance)], [filter.Mean[1], filter.Sigma(1)], 0.5 * Math.Sqrt(right.Variance));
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
