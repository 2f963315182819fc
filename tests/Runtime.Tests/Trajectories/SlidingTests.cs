using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

#pragma warning disable DG018 // Static friction is meant to hold at a speed of exactly zero.
public partial class SlidingTests
{
    public static TheoryData<string, int> Frictions
    {
        get
        {
            TheoryData<string, int> data = [];
            for (int form = 0; form < 5; form++)
            {
                data.Add("ekf", form);
                data.Add("da", form);
                data.Add("ode", form);
            }

            return data;
        }
    }

    // It stops after v²/2a, and that changes by v/a for each unit of speed.
    [Theory]
    [MemberData(nameof(Frictions))]
    public void ABlockStopsAndStays(string kind, int form)
    {
        IFilter filter = Kit.Make(kind, new Block { Form = form }, [0, 3], Covariance.FromSigmas(0, 0.01), new() { Particles = 64 });
        foreach (double time in new double[] { 5, 6, 1000 })
        {
            filter.Predict(time);
            Assert.Equal(kind == "ekf" ? 2.25 : 2.25 + (1e-4 / 4), filter.Mean[0], 2e-6);
            Assert.Equal(0.015, filter.Sigma(0), 2e-5);
            Kit.Near([0, 0], [filter.Mean[1], filter.Sigma(1)], 1e-12);
        }
    }

    [Fact]
    public void TheMapOfAStopIsItsClosedForm()
    {
        TaylorMap map = FilterMaps.Transition(new Block(), [0, 3], 0, 5);
        Kit.Near([1 + (3.5 * 3.5 / 4), 0], map.Evaluate([1, 0.5]), 1e-12);
    }

    [Fact]
    public void ASpeedThatIsZeroOnlyOnAverageDiesOut()
    {
        var filter = new ExtendedKalmanFilter(new Block(), [0, 0], Covariance.FromSigmas(1, 0.01));
        filter.Predict(100);
        Kit.Near([1, 0], [filter.Sigma(0), filter.Sigma(1)], 1e-12);
    }

    // Under a force t it breaks away at t₀, where that equals the static friction. Then v′ = t − 2.
    [Theory]
    [InlineData("ekf", 2)]
    [InlineData("da", 2)]
    [InlineData("ekf", 3)]
    [InlineData("ode", 3)]
    public void ABlockBreaksAwayWhenTheForceIsEnough(string kind, double grip)
    {
        IFilter filter = Kit.Make(kind, new Pulled { Grip = grip }, [0, 0.5], Covariance.FromSigmas(0.1, 0.01), new() { Particles = 16 });
        filter.Predict(5);
        Assert.Equal((9 - Math.Pow(grip - 2, 2)) / 2, filter.Mean[1], 1e-8);
        Assert.Equal(0, filter.Sigma(1), 1e-8);
    }

    // Each half swing loses 2μ, and it rests once the spring is weaker than the friction.
    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void ASpringSwingsUntilFrictionHoldsIt(string kind)
    {
        IFilter filter = Kit.Make(kind, new Spring(), [1.05, 0], Covariance.FromSigmas(0.001, 0), new() { Particles = 16 });
        filter.Predict(40);
        Kit.Near([-0.05, 0, 0.001], [filter.Mean[0], filter.Mean[1], filter.Sigma(0)], 1e-7);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1)]
    public void TwoBlocksStopApartOrTogether(double speed)
    {
        TaylorMap map = FilterMaps.Transition(new Pair(), [0, 3, 0, speed], 0, 5);
        Kit.Near([3.2 * 3.2 / 4, 0, Math.Pow(speed - 0.1, 2) / 4, 0], map.Evaluate([0, 0.2, 0, -0.1]), 1e-10);
    }

    // The radius is driven to 1 from both sides, while the angle turns at 1.
    [Fact]
    public void ASurfaceMayBeCurved()
    {
        TaylorMap map = FilterMaps.Transition(new Ring(), [2, 0], 0, 10);
        double angle = 10 + Math.Atan2(0.02, 2.03);
        Kit.Near([Math.Cos(angle), Math.Sin(angle)], map.Evaluate([0.03, 0.02]), 1e-7);
    }

    [Fact]
    public void TheSurfaceTakesUpTheNoiseThatPushesAgainstIt()
    {
        var filter = new ExtendedKalmanFilter(new Shaken(), [1, 0], [0, 0, 0, 0]);
        filter.Predict(4);
        Kit.Near([0, 2], [filter.Sigma(0), filter.Sigma(1)], 1e-9);
    }

    [FilterModel(States = 2, Order = 3)]
    private sealed partial class Block
    {
        public int Form { get; init; }

        [Dynamics]
        private void Slide(ReadOnlySpan<double> x, Span<double> rate)
        {
            double v = x[1];
            rate[0] = v;
            rate[1] = Form switch
            {
                0 => -2 * Math.Sign(v),
                1 => v > 0 ? -2 : 2,
                2 => v == 0 ? 0 : -2 * v / Math.Abs(v),
                3 => -Math.CopySign(2, v),
                _ => Math.Abs(v) < 1e-13 ? 0 : -2 * Math.Sign(v),
            };
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Pulled
    {
        public double Grip { get; init; }

        [Dynamics]
        private void Slide(ReadOnlySpan<double> x, Span<double> rate, double t)
        {
            rate[0] = x[1];
            rate[1] = x[1] != 0 ? t - (2 * Math.Sign(x[1])) : Math.Abs(t) <= Grip ? 0 : t - 2;
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Spring
    {
        [Dynamics]
        private static void Swing(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], -x[0] - (0.1 * Math.Sign(x[1])));
    }

    [FilterModel(States = 4, Order = 2)]
    private sealed partial class Pair
    {
        [Dynamics]
        private static void Slide(ReadOnlySpan<double> x, Span<double> rate) =>
            (rate[0], rate[1], rate[2], rate[3]) = (x[1], -2 * Math.Sign(x[1]), x[3], -2 * Math.Sign(x[3]));
    }

    [FilterModel(States = 2, Order = 4)]
    private sealed partial class Ring
    {
        [Dynamics]
        private static void Turn(ReadOnlySpan<double> x, Span<double> rate)
        {
            double pull = (x[0] * x[0]) + (x[1] * x[1]) > 1 ? -1 : 1;
            (rate[0], rate[1]) = ((pull * x[0]) - x[1], (pull * x[1]) + x[0]);
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Shaken
    {
        [Dynamics]
        private static void Settle(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = -Math.Sign(x[0]);

        [ProcessNoise]
        private static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = q[3] = 1;
    }
}
