namespace DaruffGen.Runtime.Tests.Filtering;

public class UnscentedTests
{
    // For x ~ N(m, s²), x² has the mean m² + s², the variance 4m²s² + 2s⁴, and the covariance 2ms² with x.
    [Fact]
    public void ASquareHasItsExactMoments()
    {
        var cart = new History.Cart();
        var filter = new UnscentedKalmanFilter(cart, [1, 0], [0.25, 0, 0, 1]);
        UpdateResult result = filter.Update(cart.SquareSensor([0.1]), [2]);
        const double Variance = 1 + 0.125 + 0.1;
        double nis = 0.75 * 0.75 / Variance;
        Kit.Near([0.75, nis, -0.5 * (nis + Math.Log(Math.Tau * Variance))], [result.Innovation[0], result.Nis, result.LogLikelihood], 1e-13);
        Kit.HasMoments(filter, [1 + (0.5 * 0.75 / Variance), 0], [0.25 - (0.25 / Variance), 0, 0, 1], 1e-13);
    }

    // The mean of cos θ is cos m·exp(−σ²/2), which the points give to the fourth order.
    [Fact]
    public void AnUncertainHeadingShortensTheWayAlsoAcrossTheSeam()
    {
        var filter = new UnscentedKalmanFilter(new History.Robot { Speed = 1 }, [0, 0, 3.1], Covariance.FromSigmas(0, 0, 0.3));
        filter.Predict(10);
        Kit.Near([10 * Math.Cos(3.1) * Math.Exp(-0.045), 10 * Math.Sin(3.1) * Math.Exp(-0.045), 3.1], filter.Mean, 1e-4);
    }

    [Fact]
    public void ANarrowAttitudeAgreesWithTheExtendedFilterAndAStepAllocatesNothing()
    {
        var model = new Examples.AttitudeModel();
        double[] narrow = [.. Kit.AttitudeCovariance.Select(entry => 1e-6 * entry)];
        double[] reading = [.. Kit.AttitudeMeasurement.Select((value, i) => i == 4 ? double.NaN : value)];
        Sensor sensor = Kit.AttitudeSensor(model);
        IFilter extended = Kit.Make("ekf", model, Kit.AttitudeStart, narrow), unscented = Kit.Make("ukf", model, Kit.AttitudeStart, narrow);
        extended.Step(2, sensor, reading);
        unscented.Step(2, sensor, reading);
        Kit.HasMoments(unscented, [.. extended.Mean], [.. extended.Covariance], 2e-3);

        Assert.Equal(0, Allocations.Of(() => unscented.Step(unscented.Time + 2, sensor, reading)));
    }

    [Theory]
    [InlineData(1.82)]
    [InlineData(Math.PI)]
    [InlineData(100)]
    public void AnUnknownHeadingTakesTheCompassReading(double sigma)
    {
        var robot = new History.Robot();
        var filter = new UnscentedKalmanFilter(robot, [0, 0, 2], Covariance.FromSigmas(1, 1, 0.1));
        filter.ResetStates([2], [0], [sigma * sigma]);
        filter.Update(robot.CompassSensor([0.0025]), [1]);
        double gain = sigma * sigma / ((sigma * sigma) + 0.0025);
        Kit.Near([gain, 0.0025 * gain], [filter.Mean[2], filter.Covariance[8]], 1e-10);
    }

    [Fact]
    public void NoiseThatIsNotGaussianIsRefused()
    {
        Sensor heavy = new History.Cart().PlaceSensor([1]);
        heavy.DegreesOfFreedom = 4;
        var filter = new UnscentedKalmanFilter(new History.Cart(), [0, 0], [1, 0, 0, 1]);
        Assert.Contains("unscented", Assert.Throws<ArgumentException>(() => filter.Update(heavy, [0])).Message);
    }
}
