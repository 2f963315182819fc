using CsCheck;
using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Posteriors;

/// <summary>Sampling error must not add up. The Kalman filter, which other tests hold to closed forms, is the reference.</summary>
public class SamplingErrorTests
{
    [Fact]
    public void RandomLinearModelsFollowKalman() =>
        Gen.Int.Sample(seed => FollowKalman(seed, particles: 100, steps: 1500), seed: "0000000000A1", iter: 12, threads: 1);

    [Fact]
    public void ALinearModelFollowsKalmanForAHundredThousandSteps() => FollowKalman(seed: 3, particles: 64, steps: 100_000);

    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    public void EvenTheFewestParticlesFollowKalman(int particles) => FollowKalman(seed: 4, particles, steps: 200);

    [Fact]
    public void NoMoreParticlesThanStatesAreRefused()
    {
        var model = new Linear();
        var filter = new DaruffFilter(model, new double[4], Covariance.FromSigmas(1, 1, 1, 1), new() { Particles = 4 });
        string message = Assert.Throws<ArgumentException>(() => filter.Update(model.ReadSensor([1, 0, 0, 1]), [1, 1])).Message;
        Assert.Contains("4 particles cannot span 4", message);
    }

    [Fact]
    public void AFewGivenParticlesFlowOnceUnderThePriorsCovariance()
    {
        var filter = new DaruffFilter(new Glider(), [0, 0], [1, 0, 0, 1], FilterOptions.Paper, [1, 5, -3, 7]);
        Assert.True(filter.Update(new Glider().PositionSensor([1]), [1]).Exhausted);
        Kit.Near([1, 5, -1, 7], Kit.Particles(filter), 1e-4);
        Assert.Throws<ArgumentException>(() => filter.Update(new Glider().PositionSensor([1]), [1]));
    }

    [Fact]
    public void UnseenStatesBesideACurvedOneStayExact()
    {
        const int Steps = 300;
        (var random, double[] truth) = (new Random(1), new double[4]);
        var filter = new DaruffFilter(new Onlookers(), [0, 5, 0, 1], Covariance.FromSigmas(2, 1, 1, 1), new() { Particles = 500 });
        for (int step = 1; step <= Steps; step++)
        {
            Onlookers.Next([.. truth], truth, step - 1);
            truth[0] += Math.Sqrt(10) * random.Gaussian();
            filter.Step(step, new Onlookers().SquareSensor([1]), [Onlookers.Square(truth) + random.Gaussian()]);
        }

        double drift = 0.1 * Steps;
        Kit.Near([5, drift, 1], filter.Mean[1..], 1e-6);
        Kit.Near([1, double.Hypot(1, drift), 1], [filter.Sigma(1), filter.Sigma(2), filter.Sigma(3)], 1e-6);
    }

    [Fact]
    public void ABiasKeepsItsUncertaintyWhenEveryUpdateIsCorrected()
    {
        (var model, var random) = (new Biased(), new Random(2));
        double[] prior = Covariance.FromSigmas(1, 1, 1);
        var filter = new DaruffFilter(model, [0, 0, 0], prior);
        var kalman = new ExtendedKalmanFilter(model, [0, 0, 0], prior);
        Sensor gaussian = model.PositionSensor([1]), nearlyGaussian = model.PositionSensor([1]);
        nearlyGaussian.DegreesOfFreedom = 1e6;
        for (int step = 1; step <= 3000; step++)
        {
            double[] y = [random.Gaussian()];
            kalman.Step(step, gaussian, y);
            UpdateResult result = filter.Step(step, nearlyGaussian, y);
            Assert.True(result.Corrected && !result.Exhausted);
        }

        Kit.HasMoments(filter, [.. kalman.Mean], [.. kalman.Covariance], 0.15);
    }

    // Decaying, noisy states that the sensor sees; a constant one that it sees weakly; and one that it does not see at all.
    private static void FollowKalman(int seed, int particles, int steps)
    {
        (var model, var random) = (new Linear(), new Random(seed));
        for (int i = 0; i < 2; i++)
        {
            for (int j = 0; j < 2; j++)
            {
                model.F[4 * i + j] = random.NextDouble() - 0.5;
                model.H[4 * i + j] = random.Gaussian();
            }

            model.H[4 * i + 2] = 0.003 * random.Gaussian();
            model.Q[5 * i] = Math.Exp(2 * random.Gaussian());
        }

        model.F[10] = model.F[15] = 1;
        model.F[12] = random.Next(2) * 0.01;
        double[] root = [.. Enumerable.Range(0, 16).Select(_ => random.Gaussian())], prior = new double[16];
        Matrices.MultiplyTransposed(root, root, 4, prior);
        var options = new FilterOptions { Particles = particles, Seed = (ulong)random.Next() };
        var filter = new DaruffFilter(model, [1, 2, 3, 4], prior, options);
        var kalman = new ExtendedKalmanFilter(model, [1, 2, 3, 4], prior);
        Sensor sensor = model.ReadSensor([1, 0.3, 0.3, 0.5]);
        for (int step = 1; step <= steps; step++)
        {
            double[] y = [random.Gaussian(), random.Gaussian()];
            kalman.Step(step, sensor, y);
            Assert.False(filter.Step(step, sensor, y).Corrected);
        }

        Kit.HasMoments(filter, [.. kalman.Mean], [.. kalman.Covariance], 0.01);
    }
}
