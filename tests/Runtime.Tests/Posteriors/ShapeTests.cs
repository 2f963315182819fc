using DaruffGen.Runtime.Tests.Filtering;
using static DaruffGen.Runtime.Tests.Posteriors.Quadrature;

namespace DaruffGen.Runtime.Tests.Posteriors;

/// <summary>Posteriors that are not Gaussian, beyond the reference problems that the examples' tests hold.</summary>
public class ShapeTests
{
    private static readonly FilterOptions Options = new() { Particles = 2500 };
    private static readonly Scalar Model = new();

    [Theory]
    [InlineData(0.3, 2, 0.5585, 1.65955)]
    [InlineData(0, 100, 0, 99.98)]
    public void BothRootsOfASquareKeepTheirWeights(double mean, double y, double expectedMean, double variance)
    {
        var filter = new DaruffFilter(Model, [mean], [1], Options);
        UpdateResult result = filter.Update(Model.SquareSensor([0.04]), [y]);
        new Quadrature(expectedMean, variance, 0).Check(filter);
        Assert.True(result.Corrected && result.EffectiveParticles > 2000);

        double[] before = Kit.State(filter);
        IReadOnlyList<Mode> modes = filter.Modes();
        Assert.Equal(2, modes.Count);
        Assert.True(modes[0].Weight >= modes[1].Weight);
        foreach (Mode mode in modes)
        {
            double side = Math.Sign(mode.Mean[0]);
            Quadrature own = Of(x => Gaussian(side * x, mean, 1) + Gaussian(x * x, y, 0.04), 0, 12);
            Kit.Near([1 / (1 + Math.Exp(-2 * side * mean * own.Mean)), side * own.Mean], [mode.Weight, mode.Mean[0]], 0.04);
            Assert.Equal(1, mode.Covariance[0] / own.Variance, 0.2);
        }

        Assert.Equal(before, Kit.State(filter));
    }

    [Fact]
    public void RipplesOnAStraightSensorAreNotMistakenForOneRoot()
    {
        var filter = new DaruffFilter(Model, [Math.PI / 40], [1], Options);
        UpdateResult result = filter.Update(Model.RippleSensor([1e-6]), [0.15]);
        Of(x => Gaussian(x, Math.PI / 40, 1) + Gaussian(Scalar.Ripple([x]), 0.15, 1e-6), -0.2, 0.5).Check(filter, result);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void TheLobesOfAPhaseOutliveALinearReading(ulong seed)
    {
        // Under their Gaussian envelope the lobes have a Gaussian's third and fourth moments.
        var filter = new DaruffFilter(Model, [0], [1], Options with { Seed = seed });
        filter.Update(Model.PhaseSensor([0.01]), [1]);
        Assert.InRange(filter.Modes().Count, 5, 8);
        filter.Update(Model.PlainSensor([0.09]), [0.5]);
        Of(x => Gaussian(x, 0, 1) + Gaussian(DaMath.WrapAngle(Math.Tau * x - 1), 0, 0.01) + Gaussian(x, 0.5, 0.09), -3, 3).Check(filter);
    }

    [Fact]
    public void ManySharpOutputsThatFollowOneCurvedStateLeaveItsModes()
    {
        const double Noise = 1e-4;
        int[] others = [.. Enumerable.Range(2, Crowd.Size - 2)];
        double[] y = [.. others.Select(i => Math.Sin(7 * i) + 2 * Crowd.Coupling(i))], ones = [.. Enumerable.Repeat(1.0, Crowd.Size)];
        var filter = new DaruffFilter(new Crowd(), [0.3, .. new double[Crowd.Size - 1]], Covariance.FromSigmas(ones), Options);
        UpdateResult result = filter.Update(new Crowd().CoupledSensor([.. Covariance.FromSigmas(ones.AsSpan(2)).Select(entry => Noise * entry)]), y);
        Of(x => Gaussian(x, 0.3, 1) + others.Sum(i => Gaussian(y[i - 2], Crowd.Coupling(i) * x * x, 1 + Noise)), -5, 5).Check(filter);
        Assert.False(result.Exhausted);
    }

    [Fact]
    public void AMissingComponentMayBeUndefinedAtAMode()
    {
        var filter = new DaruffFilter(Model, [0.3], [1], Options);
        UpdateResult result = filter.Update(Model.PairSensor([0.04, 0.1, 0.1, 1]), [2, double.NaN]);
        Of(x => Gaussian(x, 0.3, 1) + Gaussian(x * x, 2, 0.04), -5, 5).Check(filter, result);
    }

    [Fact]
    public void TheFlowServesWhereItIsRight()
    {
        // The sensor bends by hundreds of σ across this prior, but is monotonic there.
        var filter = new DaruffFilter(Model, [10], [0.25], Options);
        UpdateResult result = filter.Update(Model.SquareSensor([1e-6]), [105]);
        Of(x => Gaussian(x, 10, 0.25) + Gaussian(x * x, 105, 1e-6), 10.246, 10.248).Check(filter, result);
        Assert.False(result.Corrected);
        Assert.Equal(1, Assert.Single(filter.Modes()).Weight);
    }

    [Fact]
    public void TheFlowTakesOverOnceTheCloudIsGaussianAgain()
    {
        var filter = new DaruffFilter(Model, [0.3], [1], Options);
        Assert.True(filter.Update(Model.SquareSensor([0.01]), [2]).Corrected);
        Assert.True(filter.Update(Model.PlainSensor([0.04]), [-1.4]).Corrected);

        // A cloud that was curved has to pass a test that one Gaussian in ten fails.
        bool[] corrected = [.. Enumerable.Range(0, 8).Select(_ => filter.Update(Model.PlainSensor([0.01]), [-1.45]).Corrected)];
        Assert.False(corrected[^1]);
        Of(x => Gaussian(x, 0.3, 1) + Gaussian(x * x, 2, 0.01) + Gaussian(x, -1.4, 0.04) + 8 * Gaussian(x, -1.45, 0.01), -2, 2).Check(filter);
    }

    [Fact]
    public void AModeThatWasTooLightForAnyParticleIsFoundAgain()
    {
        var filter = new DaruffFilter(Model, [2], [1], Options);
        filter.Update(Model.SquareSensor([4]), [9]);
        filter.Update(Model.PairSensor([4, 0, 0, 1]), [9, double.NaN]);
        filter.Update(Model.RippleSensor([0.25]), [-3]);
        Of(x => Gaussian(x, 2, 1) + Gaussian(x * x, 9, 2) + Gaussian(Scalar.Ripple([x]), -3, 0.25), -6, 6).Check(filter);
    }

    [Fact]
    public void GivenParticlesNeedNotBeGaussian()
    {
        double[] uniform = [.. Enumerable.Range(0, 5000).Select(i => (i + 0.5) / 2500 - 1)];
        var filter = new DaruffFilter(Model, [0], [1.0 / 3], particles: uniform);
        filter.Update(Model.PlainSensor([0.09]), [0.8]);
        Of(x => Gaussian(x, 0.8, 0.09), -1, 1).Check(filter);
    }

    [Fact]
    public void AReadingFarBeyondAFittedCloudExhaustsTheSample()
    {
        double[] uniform = [.. Enumerable.Range(0, 1000).Select(i => (i + 0.5) / 500 - 1)];
        Assert.True(new DaruffFilter(Model, [0], [1.0 / 3], particles: uniform).Update(Model.PlainSensor([0.01]), [4]).Exhausted);
        Assert.True(new DaruffFilter(Model, [0.3], [1], new() { Particles = 8 }).Update(Model.SquareSensor([0.04]), [2]).Exhausted);
    }

    // The right values of the first two states are those of two beacons in the reference problems.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFewCurvedStatesAmongTensKeepTheirModes(bool seesAll)
    {
        double[] others = [.. Enumerable.Range(0, Crowd.Size - 2).Select(i => Math.Sin(7 * i))], ones = [.. others.Select(_ => 1.0)];
        var filter = new DaruffFilter(new Crowd(), [4, 1, .. others.Select(_ => 0.0)], Covariance.FromSigmas([4, 4, .. ones]), Options);
        foreach (Crowd beacon in new Crowd[] { new(), new() { Beacon = 8 } })
        {
            double[] y = seesAll ? [5, .. others] : [5];
            filter.Update(seesAll ? beacon.AllSensor(Covariance.FromSigmas([0.1, .. ones])) : beacon.RangeSensor([0.01]), y);
        }

        double[] mean = [4, 0.5547, .. others.Select(y => seesAll ? 2 * y / 3 : 0)];
        double[] sigmas = [Math.Sqrt(0.0078), Math.Sqrt(8.6719), .. others.Select(_ => seesAll ? Math.Sqrt(1.0 / 3) : 1)];
        Kit.HasMoments(filter, mean, Covariance.FromSigmas(sigmas), 0.15);
        Kit.Near([0.59, 0.41], [.. filter.Modes().Select(mode => mode.Weight)], 0.05);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void AThinSphereAndAThinRingLoseNeitherOfTheLastTwoPoints(ulong seed)
    {
        var filter = new DaruffFilter(new Spot(), [0, 0, 1], Covariance.FromSigmas(10, 10, 10), new() { Seed = seed });
        foreach (Spot spot in new Spot[] { new(), new() { Beacon = (10, 0) }, new() { Beacon = (0, 10) } })
        {
            filter.Update(spot.RangeSensor([1e-6]), [spot.Range([3, 4, 12])]);
        }

        double upper = 1 / (1 + Math.Exp(-0.24));
        Kit.Near([upper, 12, 1 - upper, -12], [.. filter.Modes().OrderBy(mode => -mode.Mean[2]).SelectMany(mode => new[] { mode.Weight, mode.Mean[2] })], 0.06);
    }

    [Theory]
    [InlineData("ring", 1)]
    [InlineData("sphere", 1)]
    [InlineData("heavy tails", 1)]
    [InlineData("two sheets", 2)]
    [InlineData("light", 2)]
    [InlineData("row", 5)]
    public void ModesArePartedByValleysAlone(string shape, int count)
    {
        var random = new Random(1);
        double[] Draw()
        {
            (double a, double b, double c) = (random.Gaussian(), random.Gaussian(), random.Gaussian());
            double flat = double.Hypot(a, b), full = double.Hypot(flat, c), scale = 1 / Math.Sqrt(-Math.Log(random.NextDouble() * random.NextDouble()));
            return shape switch
            {
                "ring" => [a / flat, b / flat, 0.01 * c],
                "sphere" => [a / full, b / full, c / full],
                "heavy tails" => [scale * a, scale * b, scale * c],
                "two sheets" => [a, b, 0.05 * c + random.Next(2)],
                "light" => [a + (random.Next(40) == 0 ? 12 : 0), b, c],
                _ => [a + 10 * random.Next(5), b, c],
            };
        }

        double[] particles = [.. Enumerable.Range(0, 2500).SelectMany(_ => Draw())];
        Assert.Equal(count, new DaruffFilter(new Spot(), [0, 0, 0], Covariance.FromSigmas(1, 1, 1), particles: particles).Modes().Count);
    }

    [Fact]
    public void ModesOnOppositeSidesOfACircleAreWhole()
    {
        var filter = new DaruffFilter(new Dial(), [0], [2.25], Options);
        filter.Update(new Dial().TwiceSensor([0.0025]), [1]);
        double far = 2 * Math.Exp(-Math.PI * Math.PI / 4.5), width = Of(x => Gaussian(Math.Cos(2 * x), 1, 0.0025), -1, 1).Variance;
        IReadOnlyList<Mode> modes = filter.Modes();
        Kit.Near([1 / (1 + far), far / (1 + far)], [.. modes.Select(mode => mode.Weight)], 0.03);
        Kit.Near([0, Math.PI], [.. modes.Select(mode => Math.Abs(mode.Mean[0]))], 0.02);
        Assert.All(modes, mode => Assert.Equal(1, mode.Covariance[0] / width, 0.2));
    }

    [Fact]
    public void AnUnknownHeadingIsFoundAcrossTheCut()
    {
        var filter = new DaruffFilter(new Dial(), [0], [9], Options);
        Assert.True(filter.Update(new Dial().CompassSensor([0.01]), [3.1]).Corrected);
        new Quadrature(3.1, 0.01, 0).Check(filter);
    }

    [Fact]
    public void AnUnknownAttitudeIsARingAfterOneStarAndAPointAfterTwo()
    {
        const double Sigma = 0.02;
        double[] truth = [0.7, -0.1, 0.7, 0.1], y = new double[3];
        var filter = new DaruffFilter(new Gazer(), [0, 0, 0, 0.01], Covariance.FromSigmas(1, 1, 1, 1), Options);
        foreach (Gazer gazer in new Gazer[] { new() { Star = (1, 0) }, new() { Star = (0, 1) } })
        {
            gazer.Sight(truth, y);
            filter.Update(gazer.SightSensor(Covariance.FromSigmas(Sigma, Sigma, Sigma)), y);
            Assert.Single(filter.Modes());
        }

        // Each star fixes two axes, and a quaternion turns by half the angle.
        double variance = Sigma * Sigma * (1 + 1 + 0.5) / 4, agreement = truth.Zip(filter.Mean.ToArray(), (a, b) => a * b).Sum();
        Assert.InRange(1 - agreement * agreement, 0, 0.01 * variance);
        Assert.Equal(1, Enumerable.Range(0, 4).Sum(i => filter.Covariance[5 * i]) / variance, 0.1);
    }

    [Theory]
    [InlineData(Diffusion.Random)]
    [InlineData(Diffusion.Deterministic)]
    public void ALostRobotStaysOnItsRing(Diffusion diffusion)
    {
        var filter = new DaruffFilter(new LostRobot(), [2, 1, 0], Covariance.FromSigmas(3, 3, 1.81), new() { Diffusion = diffusion });
        for (int sighting = 0; sighting < 20; sighting++)
        {
            filter.Update(new LostRobot().CameraSensor(Covariance.FromSigmas(0.2, 0.03)), [3, 0.2]);
        }

        double[][] poses = [.. Kit.Particles(filter).Chunk(3)];
        double Rms(Func<double[], double> error) => Math.Sqrt(20 * poses.Average(x => Math.Pow(error(x), 2)));
        Assert.Equal(0.2, Rms(x => double.Hypot(x[0], x[1]) - 3), 0.03);
        Assert.Equal(0.03, Rms(x => DaMath.WrapAngle(Math.Atan2(-x[1], -x[0]) - x[2] - 0.2)), 0.004);
        Assert.InRange(filter.Sigma(0), 1.8, 2.3);
    }

    [Fact]
    public void SightingsTellNothingOfATurnOfTheWholeMap()
    {
        // Importance sampling gives the heading a σ of 0.15.
        double[] turn = [0, 0, 1, 0, 4, -4, 0], own = Covariance.FromSigmas(0.1, 0.1, 0.01, 0.2, 0.2, 0.2, 0.2);
        double[] prior = [.. own.Select((entry, i) => entry + 0.04 * turn[i / 7] * turn[i % 7])];
        (var mapper, var random) = (new Mapper(), new Random(1));
        var filter = new DaruffFilter(mapper, [0, 0, 0, 4, 0, 0, 4], prior, Options);
        Sensor camera = mapper.CameraSensor(Covariance.FromSigmas(0.2, 0.03));
        for (int sighting = 1; sighting <= 1500; sighting++)
        {
            mapper.Seen = sighting % 2;
            filter.Update(camera, [4 + 0.2 * random.Gaussian(), mapper.Seen * Math.PI / 2 + 0.03 * random.Gaussian()]);
        }

        Kit.Near([0, 0.15], [filter.Mean[2], filter.Sigma(2)], 0.015);
    }

    // An input that changes is a past that the model cannot be asked for again.
    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void AFrequencyIsFoundAmongItsAliases(double input)
    {
        (var oscillator, var random) = (new Oscillator(), new Random(2));
        var filter = new DaruffFilter(oscillator, [0, 2], Covariance.FromSigmas(0, 1), Options);
        List<(double Time, double Added, double Y)> readings = [];
        double added = 0;
        foreach (double time in new[] { 2, 3.1, 4.7, 5.2, 8 })
        {
            oscillator.Input = input * readings.Count;
            added += oscillator.Input * (time * time - filter.Time * filter.Time) / 2;
            readings.Add((time, added, Math.Sin(2.6 * time + added) + 0.3 * random.Gaussian()));
            filter.Step(time, oscillator.WaveSensor([0.09]), [readings[^1].Y]);

            Quadrature right = Of(w => Gaussian(w, 2, 1) + readings.Sum(r => Gaussian(Math.Sin(w * r.Time + r.Added), r.Y, 0.09)), -4, 8);
            Assert.Equal(right.Mean, filter.Mean[1], 0.15 * Math.Sqrt(right.Variance));
            Assert.Equal(1, filter.Sigma(1) / Math.Sqrt(right.Variance), 0.25);
        }
    }
}
