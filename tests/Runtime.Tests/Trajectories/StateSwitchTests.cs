using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

public partial class StateSwitchTests
{
    private static readonly double[] Narrow = Covariance.FromSigmas(0.1, 0.01);

    public static TheoryData<string, int, double> Zones
    {
        get
        {
            TheoryData<string, int, double> data = [];
            foreach (string kind in new[] { "ekf", "da", "ode" })
            {
                for (int form = 0; form < 4; form++)
                {
                    data.Add(kind, form, 20);
                    data.Add(kind, form, form == 3 ? 1e-3 : 1e-5);
                }
            }

            return data;
        }
    }

    // Drag in proportion to the speed takes a fixed amount of it for each metre.
    [Theory]
    [MemberData(nameof(Zones))]
    public void AZoneIsFoundHoweverShortItIs(string kind, int form, double width)
    {
        IFilter filter = Kit.Make(kind, new Zone { Form = form, Width = width }, [0, 10], Narrow, new() { Particles = 64 });
        filter.Predict(10);
        Assert.Equal(8, filter.Mean[1], 1e-6);
        Assert.Equal(0.01, filter.Sigma(1), 1e-6);
    }

    // v = v₀ − T + (10 − x₀)/v₀, whose series about (0, 5) is known.
    [Fact]
    public void AMapHoldsTheShiftOfTheCrossingAtEveryOrder()
    {
        TaylorMap map = FilterMaps.Transition(new Brake(), [0, 5], 0, 4);
        for (int power = 0; power <= 5; power++)
        {
            double own = power == 0 ? 1 : power == 1 ? 1 : 0;
            Assert.Equal(own + (2 * Math.Pow(-0.2, power)), map.Coefficient(1, 0, power), 1e-11);
            Assert.Equal(power < 5 ? Math.Pow(-0.2, power + 1) : 0, power < 5 ? map.Coefficient(1, 1, power) : 0, 1e-11);
        }
    }

    [Fact]
    public void AMapBackwardsUndoesTheMapForwards()
    {
        TaylorMap there = FilterMaps.Transition(new Brake(), [0, 5], 0, 4);
        TaylorMap back = FilterMaps.Transition(new Brake(), there.ConstantPart(), 4, 0);
        Kit.Near([0.1, 5.1], back.Compose(there.WithoutConstantPart()).Evaluate([0.1, 0.1]), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void TheSpreadHoldsTheShiftOfTheCrossing(string kind)
    {
        IFilter filter = Kit.Make(kind, new Brake(), [0, 5], Covariance.FromSigmas(1, 0.01));
        filter.Predict(4);
        Assert.Equal(3, filter.Mean[1], 1e-4);
        Assert.Equal(Math.Sqrt(0.04 + 0.000036), filter.Sigma(1), 1e-4);
    }

    [Fact]
    public void TheMapMovesParticlesThatCrossAsTheCentreDoes()
    {
        var filter = new DaruffFilter(new Brake(), [0, 5], Covariance.FromSigmas(0.5, 0.01));
        filter.Predict(4);
        Assert.Equal(0, filter.Guard.Integrated);
    }

    [Theory]
    [InlineData(1.9)]
    [InlineData(2)]
    [InlineData(2.1)]
    public void ParticlesOnBothSidesAtTheEndAreEachRight(double end)
    {
        double[] prior = Covariance.FromSigmas(1, 0.01);
        var mapped = new DaruffFilter(new Brake(), [0, 5], prior);
        double[] before = new double[2000], after = new double[2000];
        mapped.CopyParticlesTo(before);
        mapped.Predict(end);
        mapped.CopyParticlesTo(after);
        for (int i = 0; i < before.Length; i += 2)
        {
            Assert.Equal(before[i + 1] - Math.Max(0, end - ((10 - before[i]) / before[i + 1])), after[i + 1], 1e-6);
        }
    }

    // The body is met by a wall at 10 − t², so at the root s of x₀ + v₀·s = 10 − s².
    [Theory]
    [InlineData(false, 1e-9)]
    [InlineData(true, 1e-6)]
    public void ASurfaceMayMoveInTime(bool hidden, double tolerance)
    {
        TaylorMap map = FilterMaps.Transition(hidden ? new HiddenWall() : new MovingWall(), [0, 3], 0, 3);
        double[] expected = [2, -1.0 / 7, 1 - (2.0 / 7)];
        Kit.Near(expected, [map.Coefficient(1, 0, 0), map.Coefficient(1, 1, 0), map.Coefficient(1, 0, 1)], tolerance);
        if (!hidden)
        {
            Assert.Equal(-1.0 / 343, map.Coefficient(1, 2, 0), tolerance);
            Assert.Equal(-2.0 / 16807, map.Coefficient(1, 3, 0), tolerance);
        }
    }

    // From rest at x₀ a quarter period lasts √(2x₀), so after n periods a change δ of x₀ is a delay of 4n·δ/√(2x₀).
    [Theory]
    [InlineData("ekf")]
    [InlineData("da")]
    [InlineData("ode")]
    public void HundredsOfSwitchesAreEachFound(string kind)
    {
        IFilter filter = Kit.Make(kind, new Relay(), [0.5, 0], [1e-12, 0, 0, 0], new() { Particles = 16 });
        filter.Predict(800.5);
        Kit.Near([0.375, -0.5], filter.Mean, 1e-6);
        Assert.Equal(800e-6, filter.Sigma(1), 1e-7);
    }

    // The rate is 1 more in each cell, so the time to 4 from x₀ in the first is (1 − x₀) + 1/2 + 1/3 + 1/4.
    [Fact]
    public void StepsOfFloorAreSwitchesToo()
    {
        TaylorMap map = FilterMaps.Transition(new Stairs(), [0.5], 0, 0.5 + (13.0 / 12) + 0.1);
        Kit.Near([4.5, 5, 0], [map.Coefficient(0, 0), map.Coefficient(0, 1), map.Coefficient(0, 2)], 1e-10);
    }

    // The bearing of a point that circles is a sawtooth, whose integral over whole turns is zero.
    [Fact]
    public void TheCutOfAnAngleIsASwitchToo()
    {
        TaylorMap map = FilterMaps.Transition(new Bearing(), [1, 0, 0], 0, (6 * Math.PI) + 1);
        Kit.Near([0.5, 1], [map.Coefficient(2, 0, 0, 0), map.Coefficient(2, 0, 1, 0)], 1e-9);
    }

    // ∫ sin(w)/w from −1 to 1 is 2·Si(1), and its slope by the start is zero.
    [Fact]
    public void TheGuardOfASingularPointIsCrossedWithoutHarm()
    {
        TaylorMap map = FilterMaps.Transition(new Guarded(), [-1, 0], 0, 2);
        double[] found = [map.Coefficient(1, 0, 0), map.Coefficient(1, 1, 0), map.Coefficient(1, 2, 0)];
        Kit.Near([2 * 0.946083070367183, 0, Math.Cos(1) - Math.Sin(1)], found, 1e-6);
    }

    // √h falls in a straight line until the tank is empty.
    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void APieceNeedNotBeDefinedPastItsEdge(string kind)
    {
        IFilter filter = Kit.Make(kind, new Tank(), [4], [0.01], new() { Particles = 16 });
        filter.Predict(10);
        Assert.Equal(0, filter.Mean[0], 1e-6);
    }

    [Fact]
    public void ABranchThatASettingTurnsOffCostsNothing()
    {
        var filter = new DaruffFilter(new Optional(), [1, 0], Covariance.FromSigmas(0.1, 0.1));
        filter.Predict(20);
        Assert.Equal(0, filter.Guard.Integrated);
        Kit.Near([Math.Cos(20), -Math.Sin(20)], filter.Mean, 1e-6);
    }

    [Fact]
    public void ParticlesThatHitWhatTheCentreMissesAreFound()
    {
        double[] prior = Covariance.FromSigmas(5, 0.3, 0);
        var mapped = new DaruffFilter(new Disc(), [0, 1, 0], prior);
        var direct = new OdeFlowFilter(new Disc(), [0, 1, 0], prior);
        mapped.Predict(100);
        direct.Predict(100);
        Assert.True(direct.Mean[2] > 0.01);
        Assert.Equal(direct.Mean[2], mapped.Mean[2], 1e-6);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Zone
    {
        public int Form { get; init; }

        public double Width { get; init; }

        [Dynamics]
        private void Coast(ReadOnlySpan<double> x, Span<double> rate)
        {
            double offset = x[0] - 79, half = Width / 2;
            double share = Form switch
            {
                0 => offset > -half && offset < half ? 1 : 0,
                1 => Math.Abs(offset) < half ? 1 : 0,
                2 => offset * offset < half * half ? 1 : 0,
                _ => 2 * Math.Max(0, 1 - Math.Abs(offset / half)),
            };
            rate[0] = x[1];
            rate[1] = -2 / Width * share * x[1];
        }
    }

    [FilterModel(States = 2, Order = 5)]
    private sealed partial class Brake
    {
        [Dynamics]
        private static void Move(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], x[0] > 10 ? -1 : 0);
    }

    [FilterModel(States = 2, Order = 3)]
    private sealed partial class MovingWall
    {
        [Dynamics]
        private static void Move(ReadOnlySpan<double> x, Span<double> rate, double t) =>
            (rate[0], rate[1]) = (x[1], x[0] > 10 - (t * t) ? -1 : 0);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class HiddenWall
    {
        public Func<double, double> Wall { get; set; } = t => 10 - (t * t);

        [Dynamics]
        private void Move(ReadOnlySpan<double> x, Span<double> rate, double t) => (rate[0], rate[1]) = (x[1], x[0] > Wall(t) ? -1 : 0);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Relay
    {
        [Dynamics]
        private static void Move(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], -Math.Sign(x[0]));
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Stairs
    {
        [Dynamics]
        private static double Climb(ReadOnlySpan<double> x) => 1 + Math.Floor(x[0]);
    }

    [FilterModel(States = 3, Order = 2)]
    private sealed partial class Bearing
    {
        [Dynamics]
        private static void Turn(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1], rate[2]) = (-x[1], x[0], Math.Atan2(x[1], x[0]));
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Guarded
    {
        [Dynamics]
        private static void Sweep(ReadOnlySpan<double> x, Span<double> rate) =>
            (rate[0], rate[1]) = (1, Math.Abs(x[0]) < 1e-8 ? 1 : Math.Sin(x[0]) / x[0]);
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Tank
    {
        [Dynamics]
        private static double Drain(ReadOnlySpan<double> x) => -Math.Sqrt(Math.Max(0, x[0]));
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Optional
    {
        public bool HasDrag { get; set; }

        public double Friction { get; set; }

        [Dynamics]
        private void Move(ReadOnlySpan<double> x, Span<double> rate)
        {
            (rate[0], rate[1]) = (x[1], -x[0] - (Friction * Math.Sign(x[1])));
            if (HasDrag)
            {
                rate[1] -= x[0] > 0 ? 0.1 * x[1] : 0.2 * x[1];
            }
        }
    }

    [FilterModel(States = 3, Order = 2)]
    private sealed partial class Disc
    {
        [Dynamics]
        private static void Pass(ReadOnlySpan<double> x, Span<double> rate) =>
            (rate[0], rate[2]) = (1, ((x[0] - 50) * (x[0] - 50)) + (x[1] * x[1]) < 0.25 ? 1 : 0);
    }
}
