using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Routines;

public class FilterTests
{
    private static readonly double[] Start = [0, 0, 0.3, 5], Prior = Covariance.FromSigmas(0.1, 0.1, 0.05, 1), Noise = Covariance.FromSigmas(0.05, 0.02);

    public static TheoryData<string> AllFilters => Kit.AllFilters;

    [Fact]
    public void TheMapsOfARoutineAreThoseOfTheSameModelUnrolled()
    {
        var unrolled = new FixedRobot { Beacon = (3, 4) };
        var routine = new LoadedRobot { Beacon = (3, 4) };
        var options = new FilterOptions { PropagationStep = 0.1 };

        AssertSame(FilterMaps.Transition(unrolled, Start, 0, 2, options), FilterMaps.Transition(routine, Start, 0, 2, options), 1e-13);
        AssertSame(
            FilterMaps.Flow(unrolled.SightSensor(Noise), Start, Prior, [5.1, 0.6], 0, FilterOptions.Paper),
            FilterMaps.Flow(routine.SightSensor(Noise), Start, Prior, [5.1, 0.6], 0, FilterOptions.Paper),
            1e-11);
    }

    [Theory]
    [MemberData(nameof(AllFilters))]
    public void EachFilterGivesWhatItGivesForTheSameModelUnrolled(string kind)
    {
        (FixedRobot unrolled, LoadedRobot routine) = (new(), new());
        var options = new FilterOptions { Particles = 1000 };
        IFilter expected = Kit.Make(kind, unrolled, Start, Prior, options), actual = Kit.Make(kind, routine, Start, Prior, options);

        for (int step = 1; step <= 4; step++)
        {
            unrolled.Beacon = routine.Beacon = (3 + step, 4 - step);
            expected.Predict(0.5 * step);
            double east = unrolled.Beacon.X - expected.Mean[0], north = unrolled.Beacon.Y - expected.Mean[1];
            double[] reading = [double.Hypot(east, north) + 0.03, Math.Atan2(north, east) - expected.Mean[2] - 0.01];
            expected.Update(unrolled.SightSensor(Noise), reading);
            actual.Step(0.5 * step, routine.SightSensor(Noise), reading);
        }

        AssertClose(expected, actual, kind == "ekf" ? 1e-6 : 0.1);
    }

    // The posterior of two ranges to different beacons has two modes, which only a replay of both readings keeps apart.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnEarlierReadingIsNotReplayedWithLaterParameters(bool changesAnArray)
    {
        var model = new LoadedRobot();
        var filter = new DaruffFilter(model, [0, 0, 0, 0], Covariance.FromSigmas(4, 4, 0.1, 1), new FilterOptions { Particles = 4000 });
        Sensor sensor = model.SightSensor(Noise);

        foreach ((double x, double y) in new[] { (-3.0, 0.0), (3, 0), (0, 5) })
        {
            // Doubling the weights and moving the beacon measures the same range, for the true x of 1.
            model.Weights[0] = changesAnArray && y == 0 && x > 0 ? 1.5 : 0.5;
            model.Beacon = (x + model.Weights[0] - 0.5, y);
            filter.Update(sensor, [double.Hypot(x - 1, y - 2), double.NaN]);
        }

        Assert.Equal(1, filter.Mean[0], 0.03);
        Assert.Equal(2, filter.Mean[1], 0.03);
        Assert.InRange(filter.Sigma(0), 0.01, 0.06);
    }

    [Fact]
    public void ALikelihoodMayBeARoutine()
    {
        (FixedRobot unrolled, LoadedRobot routine) = (new() { Beacon = (4, 0) }, new() { Beacon = (4, 0) });
        DaruffFilter expected = new DaruffFilter(unrolled, Start, Prior), actual = new DaruffFilter(routine, Start, Prior);

        expected.Update(unrolled.CountsSensor(), [70]);
        actual.Update(routine.CountsSensor(), [70]);

        AssertClose(expected, actual, 0.1);
    }

    [Theory]
    [MemberData(nameof(AllFilters))]
    public void AFilterLearnsThroughALoopThatLeavesAtOnce(string kind)
    {
        var model = new Eccentricity();
        IFilter filter = Kit.Make(kind, model, [0], [0.01]);

        for (int k = 1; k <= 10; k++)
        {
            filter.Step(0.25 * k, model.AnomalySensor([1e-6]), [Solvers.While(0.25 * k, 0.05)]);
        }

        double information = Enumerable.Range(1, 10).Select(k => Solvers.While(0.25 * k, 0.05)).Sum(x => Math.Pow(Math.Sin(x) / (1 - 0.05 * Math.Cos(x)), 2));
        Assert.Equal(0.05, filter.Mean[0], 2e-4);
        Assert.Equal(1, filter.Sigma(0) * Math.Sqrt(information) / 1e-3, 0.1);
    }

    [Fact]
    public void ParticlesInOtherCellsOfATableAreNotMovedByTheMapOfTheCentre()
    {
        var model = new Profile { Heights = [.. Enumerable.Range(0, 2000).Select(i => i < 1000 ? i : 1000 + 3.0 * (i - 1000))] };
        var options = new FilterOptions { Particles = 2000, Correction = Correction.None, Diffusion = Diffusion.Deterministic };
        ParticleFlowFilter mapped = new DaruffFilter(model, [999.5], [4], options), direct = new OdeFlowFilter(model, [999.5], [4], options);

        mapped.Update(model.HeightSensor([9]), [1001]);
        direct.Update(model.HeightSensor([9]), [1001]);

        AssertClose(direct, mapped, 0.01);
    }

    [Fact]
    public void APulseInTimeIsNotSteppedOver()
    {
        var filter = new ExtendedKalmanFilter(new Profile { Heights = [.. Enumerable.Repeat(1.0, 10)] }, [2], [1]);

        filter.Predict(100);

        Assert.Equal(4, filter.Mean[0], 1e-4);
    }

    [Theory]
    [MemberData(nameof(AllFilters))]
    public void AFailureNamesItsCauseAndLeavesTheFilterAsItWas(string kind)
    {
        var model = new Profile { Heights = [0, 1] };
        IFilter filter = Kit.Make(kind, model, [5], [0.01]);
        double before = filter.Mean[0];

        Assert.Contains("IndexOutOfRange", Assert.ThrowsAny<ArithmeticException>(() => filter.Update(model.HeightSensor([1]), [1])).Message);
        Assert.Equal(before, filter.Mean[0]);
    }

    [Fact]
    public void ALoopThatDoesNotEndOnAParticleThrowsWithItsLine()
    {
        var model = new Profile();
        var filter = new DaruffFilter(model, [-1], [1]);

        Assert.Contains("Models.cs line", Assert.ThrowsAny<ArithmeticException>(() => filter.Update(model.StuckSensor([1]), [1])).Message);
    }

    private static void AssertClose(IFilter expected, IFilter actual, double sigmas)
    {
        for (int i = 0; i < expected.Mean.Length; i++)
        {
            Assert.Equal(expected.Mean[i], actual.Mean[i], sigmas * expected.Sigma(i));
            Assert.Equal(expected.Sigma(i), actual.Sigma(i), sigmas * expected.Sigma(i));
        }
    }

    private static void AssertSame(TaylorMap expected, TaylorMap actual, double tolerance)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10; trial++)
        {
            double[] deviation = [.. Start.Select(_ => random.NextDouble() - 0.5)];
            Assert.All(expected.Evaluate(deviation).Zip(actual.Evaluate(deviation)), pair => Assert.Equal(pair.First, pair.Second, tolerance));
        }
    }
}
