using static DaruffGen.Runtime.Tests.Filtering.Kit;

namespace DaruffGen.Runtime.Tests.Open;

public class ConsistencyTests
{
    private const double Unknown = double.NaN;

    [Theory]
    [InlineData(1, Consistency.Consistent)]
    [InlineData(0.3, Consistency.Overconfident)]
    [InlineData(3, Consistency.Underconfident)]
    public void AFilterIsJudgedByItsErrors(double scale, Consistency verdict)
    {
        Cart real = new(), assumed = new() { Density = 0.3 * scale };
        Sensor sensor = real.BothSensor([1, 0, 0, 1]), believed = assumed.BothSensor([scale, 0, 0, scale]);
        var check = new ConsistencyCheck(assumed);
        for (ulong seed = 0; seed < 40; seed++)
        {
            var truth = new Simulation(real, [0, 0, 0], Covariance.FromSigmas(1, 1, 0), new FilterOptions { Seed = seed });
            var filter = new ExtendedKalmanFilter(assumed, [0, 0, 0], Covariance.FromSigmas(1, 1, 0));
            for (int time = 1; time <= 20; time++)
            {
                truth.Advance(time);
                double[] y = truth.Measure(sensor);
                y[1] = time % 2 == 0 ? Unknown : y[1];
                check.AddUpdate(filter.Step(time, believed, y));
                check.AddEstimate(filter, truth.State);
            }

            check.EndRun();
        }

        Assert.Equal((verdict, 800, 1.5), (check.Nis(0.99).Verdict, check.Nis().Samples, check.Nis().Expected));
        Assert.Equal((verdict, 40, 2), (check.Nees().Verdict, check.Nees().Samples, check.Nees().Expected));
    }

    [Fact]
    public void ARunIsOneSampleWithChiSquareBounds()
    {
        var check = new ConsistencyCheck(new Wanderer());
        Assert.Throws<InvalidOperationException>(() => check.Nees());
        check.AddEstimate([0, 0], [1, 0, 0, 1], [1, 0]);
        check.AddEstimate([0, 0], [1, 0, 0, 1], [1, 2]);
        ConsistencyReport report = check.Nees(0.9);
        Near([3, -2 * Math.Log(0.95), -2 * Math.Log(0.05)], [report.Mean, report.Lower, report.Upper], 1e-11);
        Assert.Throws<ArgumentOutOfRangeException>(() => check.Nees(95));
    }

    // For many degrees, Wilson and Hilferty's cube is exact to about 1/degrees.
    [Theory]
    [InlineData(1e5)]
    [InlineData(1e8)]
    public void QuantilesHoldForLongRuns(double degrees)
    {
        double variance = 2 / (9 * degrees);
        double expected = degrees * Math.Pow(1 - variance + 1.959963984540054 * Math.Sqrt(variance), 3);
        Assert.Equal(expected, ChiSquare.Quantile(0.975, degrees), 0.1);
    }

    [Fact]
    public void TheErrorIsRightForAnglesSingularCovariancesAndMissingStates()
    {
        var check = new ConsistencyCheck(new Wanderer());
        Assert.Equal(1 + 4, check.AddEstimate([0, Math.PI - 0.1], [4, 0, 0, 0.01], [2, 0.1 - Math.PI]), 1e-12);
        Assert.Equal(1, check.AddEstimate([0, 0], [4, 1, 1, 1], [2, Unknown]), 1e-12);
        Assert.Equal(0.25, check.AddEstimate([0, 0], [4, 2, 2, 1], [1, 0.5]), 1e-12);
        Assert.Equal(4.0 / 3, check.Nees().Expected, 1e-12);
        Assert.Equal(double.PositiveInfinity, check.AddEstimate([0, 0], [4, 2, 2, 1], [1, 0.6]));
        Assert.Equal(Consistency.Overconfident, check.Nees().Verdict);
    }

    [Fact]
    public void AQuaternionHasThreeDegreesAndNoSign()
    {
        var check = new ConsistencyCheck(new Top());
        double[] covariance = Covariance.FromSigmas(0.1, 0.1, 0.1, 0.1);
        Assert.Equal(36, check.AddEstimate([0.5, 0.5, 0.5, 0.5], covariance, [-0.7, -0.7, -0.1, -0.1]), 1e-10);
        Assert.Equal(3, check.Nees().Expected);
        Assert.Throws<ArgumentException>(() => check.AddEstimate([1, 0, 0, 0], covariance, [1, 0, 0, Unknown]));
    }

    [Fact]
    public void NoiseThatIsNotGaussianHasNoNisBounds()
    {
        var cart = new Cart();
        var check = new ConsistencyCheck(cart);
        var filter = new DaruffFilter(cart, [7, 0, 0], Covariance.FromSigmas(1, 1, 1), new FilterOptions { Particles = 100 });
        Sensor heavy = cart.BothSensor([1, 0, 0, 1]), counts = cart.CountsSensor();
        heavy.DegreesOfFreedom = 4;
        Assert.Contains("Student's t", Assert.Throws<ArgumentException>(() => check.AddUpdate(filter.Update(heavy, [7, 0]))).Message);
        Assert.Contains("[Likelihood]", Assert.Throws<ArgumentException>(() => check.AddUpdate(filter.Update(counts, [7]))).Message);
    }
}
