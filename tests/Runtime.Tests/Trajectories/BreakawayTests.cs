using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

public partial class BreakawayTests
{
    // How far a block slips in each cycle of the force 0.51·(1 + sin t), against a friction of 1.
    private const double Slip = 0.0035575045974572117;

    [Theory]
    [InlineData(0, 314)]
    [InlineData(0, 100 * Math.PI)]
    [InlineData(1, 314)]
    [InlineData(2, 314)]
    public void AWaveMovesAStuckBlockInEachCycle(int form, double end) =>
        Assert.Equal(50 * Slip, new Propagator(new Pushed { Form = form }).Propagate([0, 0, 0], 0, end)[0], 1e-11);

    // The slip goes with the square of the width.
    [Theory]
    [InlineData(false, 896.5423473466851, 0.2167730651837024)]
    [InlineData(true, 109.66957946292571, 0.101233828942001)]
    public void APulseMovesAStuckBlock(bool ofState, double centre, double width)
    {
        double wide = new Propagator(new Knocked { Centre = 1, Width = 1 }).Propagate([0, 0, 0], 0, 3)[0];
        var narrow = new Propagator(new Knocked { OfState = ofState, Centre = centre, Width = width });
        Assert.Equal(1, narrow.Propagate([0, 0, 0], 0, 1000)[0] / (width * width * wide), 1e-9);
    }

    [Fact]
    public void ARelayDoesNotDrift() => Kit.Near([0.375, -0.5], new Propagator(new Relay()).Propagate([0.5, 0], 0, 8000.5), 3e-8);

    [Fact]
    public void TheTurnAtWhichASpringSticksOccursOnce() =>
        Assert.Equal(50, new Propagator(new Spring()).Follow([1.005, 0], 0, 200).Events.Count);

    [Fact]
    public void AnIntervalMayEndOnAnEdgeInTime()
    {
        const double Epoch = 1.7e9;
        double late = new Propagator(new Pulsed { Epoch = Epoch }).Propagate([0], Epoch, Epoch + 5)[0];
        Assert.Equal(new Propagator(new Pulsed()).Propagate([0], 0, 5)[0], late, 1e-11);
    }

    [FilterModel(States = 3, Order = 2)]
    private sealed partial class Pushed
    {
        public int Form { get; init; }

        [Dynamics]
        private void Slide(ReadOnlySpan<double> x, Span<double> rate, double t)
        {
            double force = 0.51 * (1 + Math.Sin(Form == 1 ? x[2] : t));
            rate[0] = x[1];
            rate[1] = Form < 2 ? force - Math.Sign(x[1]) : x[1] > 0 ? force - 1 : 1;
            rate[2] = 1;
        }
    }

    [FilterModel(States = 3, Order = 2)]
    private sealed partial class Knocked
    {
        public bool OfState { get; init; }

        public double Centre { get; init; }

        public double Width { get; init; }

        [Dynamics]
        private void Slide(ReadOnlySpan<double> x, Span<double> rate, double t)
        {
            double u = ((OfState ? x[2] : t) - Centre) / Width;
            rate[0] = x[1];
            rate[1] = (1.02 / (1 + (u * u))) - Math.Sign(x[1]);
            rate[2] = 1;
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Relay
    {
        [Dynamics]
        private static void Swing(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], x[0] > 0 ? -1 : 1);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Spring
    {
        [Dynamics]
        private static void Swing(ReadOnlySpan<double> x, Span<double> rate) =>
            (rate[0], rate[1]) = (x[1], -x[0] - (0.01 * Math.Sign(x[1])));

        [Event]
        private static double Turn(ReadOnlySpan<double> x) => x[1];
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Pulsed
    {
        public double Epoch { get; init; }

        [Dynamics]
        private void Lag(ReadOnlySpan<double> x, Span<double> rate, double t) =>
            rate[0] = ((t - Epoch) % (1.0 / 64) < 1.0 / 256 ? 4 : 0) - x[0];
    }
}
