using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Posteriors;

/// <summary>Combinations of states that are far narrower than the states themselves.</summary>
public class NarrowCombinationTests
{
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

    [Theory]
    [InlineData("random")]
    [InlineData("random par")]
    [InlineData("ekf")]
    public void ANarrowCombinationIsMeasuredAgainRightlyOrRefused(string kind)
    {
        Sensor mixed = new Glider().MixedSensor([1]);
        foreach (double sigma in new[] { 1e6, 1e8, 1e12 })
        {
            IFilter filter = Kit.Make(kind, new Glider(), [0, 0], Covariance.FromSigmas(sigma, sigma));
            filter.Update(mixed, [1]);
            filter.Update(mixed, [3]);
            Assert.Equal(Quadrature.Gaussian(2.5, 2, 1.5), filter.Update(mixed, [2.5]).LogLikelihood, 0.01);
        }

        IFilter beyond = Kit.Make(kind, new Glider(), [0, 0], Covariance.FromSigmas(1e17, 1e17));
        Assert.Contains("'Mixed' is 2.0e17 times sharper", Assert.Throws<ArithmeticException>(() => beyond.Update(mixed, [1])).Message);
    }
}
