using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

/// <summary>Switches and sliding in models whose lag of 0.1 µs needs the implicit method.</summary>
public partial class StiffSwitchTests
{
    private const double Lag = 1e-7;

    // The speed is 1 up to x = 2 and then 3. The two rises fall short by one lag and by two, and the first delays the wall.
    [Fact]
    public void ALaggingSpeedCrossesAWall()
    {
        TaylorMap map = FilterMaps.Transition(new Wall(), [0, 0], 0, 10);
        Kit.Near([26 - (5 * Lag), 3], [map.Coefficient(0, 0, 0), map.Coefficient(0, 1, 0)], 1e-11);
    }

    [Fact]
    public void ALaggingGaugeFollowsABlockThatStops()
    {
        var filter = new ExtendedKalmanFilter(new Gauged(), [0, 3, 0], Covariance.FromSigmas(0.01, 0.01, 0.01));
        filter.Predict(10);
        Kit.Near([2.25, 0, 2.25, double.Hypot(0.01, 0.015)], [.. filter.Mean, filter.Sigma(2)], 1e-8);
    }

    [Fact]
    public void ARectifierFollowsTheRisingFlank()
    {
        TaylorMap map = FilterMaps.Transition(new Rectifier(), [0], 0, 20);
        double behind = Lag * (Math.Cos(20) + (0.1 * Math.Sin(20)));
        Kit.Near([Math.Sin(20) - behind, 0], [map.Coefficient(0, 0), map.Coefficient(0, 1)], 1e-11);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Wall
    {
        [Dynamics]
        private static void Drive(ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = x[1];
            rate[1] = ((x[0] < 2 ? 1 : 3) - x[1]) / Lag;
        }
    }

    [FilterModel(States = 3, Order = 2)]
    private sealed partial class Gauged
    {
        [Dynamics]
        private static void Slide(ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = x[1];
            rate[1] = -2 * Math.Sign(x[1]);
            rate[2] = (x[0] - x[2]) / Lag;
        }
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Rectifier
    {
        [Dynamics]
        private static void Charge(double t, ReadOnlySpan<double> x, Span<double> rate) =>
            rate[0] = (Math.Max(0, Math.Sin(t) - x[0]) / Lag) - (0.1 * x[0]);
    }
}
