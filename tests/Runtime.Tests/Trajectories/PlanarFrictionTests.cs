using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

public partial class PlanarFrictionTests
{
    private static readonly double[] Start = [0, 0, 3, 4];

    // With friction μ and a push f along x it stops at x = (2μ·v·vx + f·(v² + vx²)) / 4(μ² − f²), y = vy·(2μ·v + f·vx) / (4μ² − f²).
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(1e-14, 1)]
    [InlineData(1e-9, 1)]
    public void ABlockStopsAndStays(double threshold, double push)
    {
        double[] end = new Propagator(new Slider { Threshold = threshold, Push = push }).Propagate(Start, 0, 10);
        double x = (60 + (34 * push)) / (4 * (4 - (push * push))), y = 4 * (20 + (3 * push)) / (16 - (push * push));
        Kit.Near([x, y, 0, 0], end, 1e-11 + (10 * threshold));
    }

    // The force t/5 passes the friction at t = 10.
    [Fact]
    public void ItBreaksAwayWhenThePushIsEnough()
    {
        var propagator = new Propagator(new Slider { Ramp = 0.2 });
        double[] stuck = propagator.Propagate(Start, 0, 9);
        Kit.Near([stuck[0] + (125.0 / 30), stuck[1], 2.5, 0], propagator.Propagate(Start, 0, 15), 1e-10);
    }

    // It stops at v·|v|/2μ, whose slopes in x are 1.7 and 0.6.
    [Fact]
    public void TheCovarianceFollowsTheStop()
    {
        var filter = new ExtendedKalmanFilter(new Slider(), Start, Covariance.FromSigmas(0, 0, 0.1, 0.1));
        filter.Predict(10);
        Kit.Near([3.75, 0.1 * double.Hypot(1.7, 0.6), 0], [filter.Mean[0], filter.Sigma(0), filter.Sigma(2)], 1e-8);
    }

    [Fact]
    public void ParticlesStopWithoutAMap()
    {
        IFilter filter = Kit.Make("da", new Slider(), Start, Covariance.FromSigmas(0, 0, 1e-3, 1e-3), new() { Particles = 16 });
        filter.Predict(10);
        Kit.Near([3.75, 5, 0], [filter.Mean[0], filter.Mean[1], filter.Sigma(2)], 1e-5);
        var error = Assert.Throws<ArithmeticException>(() => new Propagator(new Slider()).Map(Start, 0, 10));
        Assert.Contains("order 1", error.Message);
    }

    [Fact]
    public void FrictionWithoutAGuardIsRefused() =>
        Assert.Throws<ArithmeticException>(() => new Propagator(new Unguarded()).Propagate(Start, 0, 10));

    [FilterModel(States = 4, Order = 2)]
    private sealed partial class Slider
    {
        public double Threshold { get; init; }

        public double Push { get; init; }

        public double Ramp { get; init; }

        [Dynamics]
        private void Slide(ReadOnlySpan<double> x, Span<double> rate, double t)
        {
            double speed = double.Hypot(x[2], x[3]);
            (rate[0], rate[1]) = (x[2], x[3]);
            rate[2] = Push + (Ramp * t);
            if (speed > Threshold)
            {
                rate[2] -= 2 * x[2] / speed;
                rate[3] -= 2 * x[3] / speed;
            }
        }
    }

    [FilterModel(States = 4, Order = 2)]
    private sealed partial class Unguarded
    {
        [Dynamics]
        private static void Slide(ReadOnlySpan<double> x, Span<double> rate)
        {
            double speed = Math.Sqrt((x[2] * x[2]) + (x[3] * x[3]));
            (rate[0], rate[1]) = (x[2], x[3]);
            (rate[2], rate[3]) = (-2 * x[2] / speed, -2 * x[3] / speed);
        }
    }
}
