namespace DaruffGen.Runtime.Tests.Posteriors;

/// <summary>The moments and the integral of a density of one number, by the trapezoid rule.</summary>
internal sealed record Quadrature(double Mean, double Variance, double LogEvidence)
{
    private const int Points = 40_001;

    /// <summary>A NaN counts as no density.</summary>
    public static Quadrature Of(Func<double, double> logDensity, double from, double to)
    {
        double[] places = [.. Enumerable.Range(0, Points).Select(i => from + (to - from) * i / (Points - 1))];
        double[] logs = [.. places.Select(logDensity).Select(value => double.IsNaN(value) ? double.NegativeInfinity : value)];
        double highest = logs.Max();
        double[] weights = [.. logs.Select(value => Math.Exp(value - highest))];
        double total = weights.Sum(), mean = places.Zip(weights, (x, weight) => x * weight).Sum() / total;
        double variance = places.Zip(weights, (x, weight) => (x - mean) * (x - mean) * weight).Sum() / total;
        return new Quadrature(mean, variance, highest + Math.Log(total * (to - from) / (Points - 1)));
    }

    public static double Gaussian(double x, double mean, double variance) => -0.5 * ((x - mean) * (x - mean) / variance + Math.Log(Math.Tau * variance));

    /// <summary>Holds the filter's first state to this, within errors that 2,500 particles make about once in 10,000 runs.</summary>
    public void Check(IFilter filter, double varianceTolerance = 0.15)
    {
        Assert.Equal(Mean, filter.Mean[0], 0.1 * Math.Sqrt(Variance));
        Assert.Equal(1, filter.Covariance[0] / Variance, varianceTolerance);
    }

    public void Check(IFilter filter, UpdateResult result, double varianceTolerance = 0.15)
    {
        Check(filter, varianceTolerance);
        Assert.Equal(LogEvidence, result.LogLikelihood, 0.3);
        Assert.False(result.Exhausted);
    }
}

internal static class RandomExtensions
{
    public static double Gaussian(this Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
