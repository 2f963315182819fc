namespace DaruffGen.Runtime.Tests.Filtering;

public class LinearGaussianTests
{
    // Five standard errors of a variance estimated from Many particles.
    private const double Sampling = 0.05;
    private const double Exact = 1e-5;

    private static readonly Kalman Prior = new(1, -2, 4, 1.5, 2);
    private static readonly FilterOptions Many = new() { Particles = 20_000, Seed = 3 };

    [Theory]
    [MemberData(nameof(Kit.AllFilters), MemberType = typeof(Kit))]
    public void ReproducesKalmanOverUnevenTimesInputsAndTwoSensors(string kind)
    {
        var cart = new Cart();
        IFilter filter = Kit.Make(kind, cart, Prior.Mean, Prior.Covariance, IsRandom(kind) ? Many : null);
        Sensor near = cart.PositionSensor([0.25]), far = new Cart { Offset = 10 }.PositionSensor([1]), sum = cart.SumSensor([0.5]);
        filter.Step(0.7, near, [0.3]);
        filter.Update(far, [-9.1]);
        cart.Push = 3;
        filter.Step(0.7, sum, [-1]);
        filter.Predict(2);
        filter.Update(near, [1.2]);

        Kalman expected = Prior.Predict(0.7).Update(1, 0, 0.25, 0.3).Update(1, 0, 1, 0.9).Update(1, 1, 0.5, -1).Predict(1.3, push: 3).Update(1, 0, 0.25, 1.2);
        Kit.HasMoments(filter, expected.Mean, expected.Covariance, IsRandom(kind) ? Sampling : Exact);
    }

    [Theory]
    [InlineData("da")]
    [InlineData("par")]
    public void DriftAloneHasTheRightMeanAndTooLittleSpread(string kind)
    {
        IFilter filter = Kit.Make(kind, new Glider(), [0, 0], [1, 0, 0, 1], FilterOptions.Paper);
        filter.Update(new Glider().PositionSensor([1]), [1]);
        Kit.HasMoments(filter, [0.5, 0], [0.25, 0, 0, 1], Exact);
    }

    [Theory]
    [InlineData(Diffusion.Deterministic, Exact)]
    [InlineData(Diffusion.Random, Sampling)]
    public void OneCombinedMapAlsoReproducesKalman(Diffusion diffusion, double tolerance)
    {
        var filter = new DaruffFilter(new Glider(), Prior.Mean, Prior.Covariance, Many with { CombineMaps = true, GuardTolerance = null, Diffusion = diffusion });
        filter.Step(1, new Glider().PositionSensor([1]), [1]);
        Kalman expected = Prior.Predict(1).Update(1, 0, 1, 1);
        Kit.HasMoments(filter, expected.Mean, expected.Covariance, tolerance);
    }

    // From far below the least stiffness, through the short step and its failures, to the usual steps.
    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void WeakMeasurementsGiveKalman(string kind)
    {
        foreach (double information in new[] { 1e-9, 0.01, 0.1, 0.3, 0.5, 0.69, 0.71, 1 })
        {
            IFilter filter = Kit.Make(kind, new Glider(), Prior.Mean, Prior.Covariance);
            double r = Prior.Pxx / information, y = Prior.X + 3 * Math.Sqrt(r);
            filter.Update(new Glider().PositionSensor([r]), [y]);
            Kalman expected = Prior.Update(1, 0, r, y);
            Kit.HasMoments(filter, expected.Mean, expected.Covariance, Exact);
        }
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void CorrelatedNoiseGivesKalmanAndTheDiagnostics(string kind)
    {
        // With R = [[1, 0.5], [0.5, 2]], y₁ − 0.5·y₀ = 0.5·x + 2·v has noise of variance 1.75 that is independent of y₀'s.
        IFilter filter = Kit.Make(kind, new Cart(), Prior.Mean, Prior.Covariance);
        UpdateResult result = filter.Update(new Cart().BothSensor([1, 0.5, 0.5, 2]), [2, 1]);
        Kalman expected = Prior.Update(1, 0, 1, 2).Update(0.5, 2, 1.75, 0);
        Kit.HasMoments(filter, expected.Mean, expected.Covariance, Exact);

        // The innovation (1, 4) has the covariance [[5, 7.5], [7.5, 20]].
        double determinant = 5 * 20 - 7.5 * 7.5, nis = (20 - 2 * 7.5 * 4 + 5 * 16) / determinant;
        Kit.Near([1, 4, nis, -0.5 * (nis + Math.Log(determinant)) - Math.Log(2 * Math.PI)], [.. result.Innovation, result.Nis, result.LogLikelihood], 1e-12);
        Assert.Equal((2, false), (result.Components, result.Rejected));
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void AMissingComponentDropsOnlyItself(string kind)
    {
        IFilter filter = Kit.Make(kind, new Cart(), Prior.Mean, Prior.Covariance);
        Sensor sensor = new Cart().BothSensor([1, 0.5, 0.5, 2]);
        double[] before = Kit.State(filter);
        Assert.Equal(0, filter.Update(sensor, [double.NaN, double.NaN]).Components);
        Assert.Equal(before, Kit.State(filter));

        UpdateResult result = filter.Update(sensor, [double.NaN, 1]);
        Kalman expected = Prior.Update(1, 2, 2, 1);
        Kit.HasMoments(filter, expected.Mean, expected.Covariance, Exact);
        Assert.True(double.IsNaN(result.Innovation[0]));
        Kit.Near([1, 0.8, -0.5 * (0.8 + Math.Log(2 * Math.PI * 20))], [result.Components, result.Nis, result.LogLikelihood], 1e-12);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void AMissingComponentMayBeOutsideItsDomain(string kind)
    {
        IFilter filter = Kit.Make(kind, new Population(), [-1], [1]);
        filter.Update(new Population().CensusSensor([1, 0, 0, 1]), [3, double.NaN]);
        Kit.HasMoments(filter, [1], [0.5], Exact);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void TheGateKeepsThePrediction(string kind)
    {
        IFilter filter = Kit.Make(kind, new Cart(), Prior.Mean, Prior.Covariance);
        Sensor sensor = new Cart().PositionSensor([1]);
        sensor.Gate = 9;
        Assert.True(filter.Step(1, sensor, [50]).Rejected);
        Kit.HasMoments(filter, Prior.Predict(1).Mean, Prior.Predict(1).Covariance, Exact);
        Assert.False(filter.Update(sensor, [5]).Rejected);
    }

    [Theory]
    [InlineData("da", Sampling)]
    [InlineData("par", Sampling)]
    [InlineData("ekf", 1e-12)]
    public void ProcessNoiseDoesNotDependOnHowTimeIsCut(string kind, double tolerance)
    {
        var start = new Kalman(1, 2, 0, 0, 0);
        foreach (double[] times in new double[][] { [1], [0.1, 1], [0.5, 0.5, 0.6, 1, 1] })
        {
            IFilter filter = Kit.Make(kind, new Cart { Density = 3 }, start.Mean, start.Covariance, Many);
            Array.ForEach(times, filter.Predict);
            Kit.HasMoments(filter, start.Predict(1).Mean, start.Predict(1, density: 3).Covariance, tolerance);
            double[] before = Kit.State(filter);
            filter.Predict(1);
            Assert.Equal(before, Kit.State(filter));
        }
    }

    [Theory]
    [InlineData("da")]
    [InlineData("par")]
    public void NoiseThatDependsOnTheStateIsTakenAtEachParticle(string kind)
    {
        // The mean is sin t, and the variance obeys V′ = a·(sin² t + V).
        const double A = 0.05;
        static double Forcing(double t) => -0.5 - A * (2 * Math.Sin(2 * t) - A * Math.Cos(2 * t)) / (2 * (4 + A * A));
        IFilter filter = Kit.Make(kind, new Forced { Volatility = A }, [Math.Sin(1)], [0], new() { Particles = 5000, StartTime = 1 });
        filter.Predict(9);
        double variance = Forcing(9) - Forcing(1) * Math.Exp(8 * A);
        Kit.HasMoments(filter, [Math.Sin(9)], [variance], Sampling);

        // A sensor that is far sharper than the prior reads 9·x at this time.
        filter.Update(new Forced().ScaledSensor([0.0081]), [4.5]);
        Kit.HasMoments(filter, [0.5], [1e-4], 2 * Sampling);
    }

    [Fact]
    public void DynamicsNoiseAndSensorsMayDependOnTimeAndState()
    {
        const double Tolerance = 1e-8;

        // x = sin t, and along that mean the variance is the integral of sin² t.
        IFilter filter = Kit.Make("ekf", new Forced(), [Math.Sin(1)], [0], new() { StartTime = 1 });
        filter.Predict(9);
        double mean = Math.Sin(9), variance = 4 - (Math.Sin(18) - Math.Sin(2)) / 4, gain = 9 * variance / (81 * variance + 100);
        Kit.HasMoments(filter, [mean], [variance], Tolerance);
        filter.Update(new Forced().ScaledSensor([100]), [20]);
        Kit.HasMoments(filter, [mean + gain * (20 - 9 * mean)], [variance * (1 - 9 * gain)], Tolerance);
    }

    [Theory]
    [InlineData("da", Sampling)]
    [InlineData("par", Sampling)]
    [InlineData("ekf", 1e-12)]
    public void DiscreteDynamicsRunOnceForEachPrediction(string kind, double tolerance)
    {
        IFilter filter = Kit.Make(kind, new Discrete(), [8, 1], [16, 2, 2, 1], Many);
        Array.ForEach([2.0, 2.0, 3.0], filter.Predict);
        Kit.HasMoments(filter, [4, 1], [1, 0.5, 0.5, 10], tolerance);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void ASingularPriorWorks(string kind)
    {
        IFilter known = Kit.Make(kind, new Cart(), [1, 2], [4, 0, 0, 0]), tied = Kit.Make(kind, new Cart(), [0, 0], [1, 2, 2, 4]);
        known.Step(1, new Cart().BothSensor([4, 0, 0, 2]), [5, 7]);
        Kit.HasMoments(known, [3.5, 2], [1, 0, 0, 0], Exact);
        tied.Update(new Cart().BothSensor([1, 0, 0, 25]), [3, 15]);
        Kit.HasMoments(tied, [2, 4], [1.0 / 3, 2.0 / 3, 2.0 / 3, 4.0 / 3], Exact);
    }

    [Theory]
    [MemberData(nameof(Kit.AllFilters), MemberType = typeof(Kit))]
    public void APriorAMillionTimesWiderThanTheSensorWorks(string kind)
    {
        var glider = new Glider();
        IFilter filter = Kit.Make(kind, glider, [0, 0], Covariance.FromSigmas(1e6, 1e6), IsRandom(kind) ? Many : null);
        filter.Update(glider.MixedSensor([1]), [7e5]);
        filter.Update(glider.PositionSensor([1]), [3e5]);
        Kit.HasMoments(filter, [3e5, 4e5], [1, -1, -1, 2], IsRandom(kind) ? Sampling : 0.005);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void UnitsThatDifferByABillionChangeNothing(string kind)
    {
        static double[] Scaled(double[] p) => [p[0], p[1] * 1e-9, p[2] * 1e-9, p[3] * 1e-18];
        var glider = new Glider { Unit = 1e9 };
        IFilter filter = Kit.Make(kind, glider, [Prior.X, Prior.V * 1e-9], Scaled(Prior.Covariance));
        filter.Step(1, glider.MixedSensor([0.1]), [2]);
        filter.Step(2, glider.PositionSensor([0.1]), [1]);
        Kalman expected = Prior.Predict(1).Update(1, 1, 0.1, 2).Predict(1).Update(1, 0, 0.1, 1);
        Kit.HasMoments(filter, [expected.X, expected.V * 1e-9], Scaled(expected.Covariance), Exact);
    }

    private static bool IsRandom(string kind) => kind.StartsWith("random", StringComparison.Ordinal);
}
