namespace DaruffGen.Examples.Tests;

public sealed class SimulationTests
{
    [Fact]
    public void NoiseIsGaussianAndIndependentBetweenRuns()
    {
        double[] first = Draw(1, 0);
        Assert.Equal(first, Draw(1, 0));
        Assert.Equal(0, first.Average(), 0.02);
        Assert.Equal(1, first.Average(x => x * x), 0.03);
        Assert.Equal(3, first.Average(x => Math.Pow(x, 4)), 0.2);
        Assert.Equal(0, Statistics.Covariance(first, Draw(1, 1)), 0.02);
        Assert.Equal(0, Statistics.Covariance(Draw(1, 1), Draw(2, 0)), 0.02);
    }

    [Fact]
    public void NeesUsesTheWholeCovariance()
    {
        // The inverse of [[2, 1], [1, 2]] is [[2, -1], [-1, 2]] / 3.
        Assert.Equal((2 - 6 + 18) / 3.0, Statistics.Nees([1, 3], [2, 1, 1, 2]), 1e-14);
        Assert.Equal(double.PositiveInfinity, Statistics.Nees([1, 3], [1, 1, 1, 1]));
    }

    private static double[] Draw(ulong seed, int index)
    {
        var noise = new Noise(seed, index);
        return [.. Enumerable.Range(0, 50_000).Select(_ => noise.Gaussian())];
    }
}
