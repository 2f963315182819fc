using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.History;

public class LateTests
{
    private static readonly FilterOptions Options = new() { Particles = 300, History = 100 };

    public static TheoryData<string> Kinds => ["random", "par", "ekf", "ukf"];

    // Late readings fall inside a prediction, on its start and among the calls that have lost their checkpoints.
    [Theory]
    [MemberData(nameof(Kinds))]
    public void LateReadingsGiveWhatTheyWouldInOrder(string kind)
    {
        double[] extra = [0.5, 3, 17.25, 48.5];
        var ordered = new Drive(kind);
        var late = new Drive(kind);
        for (int second = 1; second <= 50; second++)
        {
            ordered.Steer(second);
            foreach (double time in extra.Where(time => time >= second - 1 && time < second))
            {
                ordered.Read(time, beacon: 2);
            }

            ordered.Read(second, second % 2);
            late.Steer(second);
            late.Read(second, second % 2);
        }

        foreach (double time in (double[])[48.5, 3, 0.5, 17.25])
        {
            late.Read(time, beacon: 2);
        }

        Assert.Equal(Kit.State(ordered.Filter), Kit.State(late.Filter));
        Assert.Equal(ordered.Filter.Smooth().MeanAt(10.3), late.Filter.Smooth().MeanAt(10.3));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ListsThatChangeInPlaceAreRecalledAlsoAfterARestore(string kind)
    {
        IFilter Run(bool isLate, Listed model)
        {
            IFilter filter = Kit.Make(kind, model, [1], [1], Options);
            for (int second = 1; second <= 6; second++)
            {
                model.Gains.Add(0.01 * second);
                model.Terms[0] = 1;
                if (!isLate && second == 3)
                {
                    filter.Step(2.5, new Listed().SeriesSensor([0.1]), [0.9]);
                }

                model.Terms[0] = second;
                filter.Step(second, model.SeriesSensor([1]), [0.5 * second]);
            }

            return filter;
        }

        using var stream = new MemoryStream();
        Run(isLate: true, new Listed()).Save(stream);
        stream.Position = 0;
        IFilter restored = Kit.Make(kind, new Listed(), [0], [1], Options);
        restored.Restore(stream);
        restored.Step(2.5, new Listed().SeriesSensor([0.1]), [0.9]);
        Kit.Near(Kit.State(Run(isLate: false, new Listed())), Kit.State(restored), 1e-12);
    }

    [Fact]
    public void ALateReadingReportsItsOwnInnovationAndLaterOnesAreGatedAnew()
    {
        var cart = new Cart { Density = 0 };
        Sensor gated = cart.PlaceSensor([1]);
        gated.Gate = 9;
        var filter = new ExtendedKalmanFilter(cart, [0, 0], [4, 0, 0, 0], Options);
        Assert.True(filter.Step(2, gated, [8]).Rejected);
        UpdateResult result = filter.Step(1, cart.PlaceSensor([1]), [7.5]);
        Kit.Near([7.5, 7.5 * 7.5 / 5], [result.Innovation[0], result.Nis], 1e-12);
        Kit.Near([2, 15.5 / 2.25], [filter.Time, filter.Mean[0]], 1e-12);
    }

    [Fact]
    public void AReadingOlderThanTheHistoryIsRefusedByName()
    {
        var cart = new Cart();
        var filter = new ExtendedKalmanFilter(cart, [0, 0], [1, 0, 0, 1], new FilterOptions { History = 5 });
        filter.Predict(3);
        Assert.Contains("History", Assert.Throws<ArgumentException>(() => filter.Step(-1, cart.PlaceSensor([1]), [0])).Message);
        filter.Predict(20);
        double[] before = Kit.State(filter);
        Assert.Contains("History", Assert.Throws<ArgumentException>(() => filter.Step(14.9, cart.PlaceSensor([1]), [0])).Message);
        Assert.Throws<ArgumentException>(() => filter.Predict(19));
        Assert.Equal(before, Kit.State(filter));
        filter.Step(15, cart.PlaceSensor([1]), [0]);
        Assert.NotEqual(before, Kit.State(filter));
        Assert.Throws<ArgumentOutOfRangeException>(() => new FilterOptions { History = double.NaN });
    }

    [Fact]
    public void AnInputThatWasNotKeptIsRefusedAndNothingIsLost()
    {
        double inflow = 1;
        var model = new Captured { Inflow = () => inflow };
        var filter = new ExtendedKalmanFilter(model, [0], [1], Options);
        filter.Predict(1);
        filter.Predict(2);
        inflow = 2;
        filter.Predict(3);
        double[] before = Kit.State(filter);
        Assert.Contains("has changed", Assert.Throws<InvalidOperationException>(() => filter.Step(0.5, model.LevelSensor([1]), [0])).Message);
        Assert.Throws<InvalidOperationException>(filter.Smooth);
        Assert.Equal(before, Kit.State(filter));
    }

    [Fact]
    public void WhatIsKeptDoesNotGrowBeyondTheHistory()
    {
        var cart = new Cart();
        var filter = new DaruffFilter(cart, [0, 0], [1, 0, 0, 1], Options with { History = 40 });
        long SizeAfter(int end)
        {
            while (filter.Time < end)
            {
                filter.Step(filter.Time + 1, cart.PlaceSensor([1]), [0]);
            }

            using var stream = new MemoryStream();
            filter.Save(stream);
            return stream.Length;
        }

        Assert.InRange(SizeAfter(96) / (double)SizeAfter(480), 0.9, 1.1);
    }

    private sealed class Drive
    {
        private readonly Robot robot = new();

        public Drive(string kind) => Filter = Kit.Make(kind, robot, [0, 0, 0], Covariance.FromSigmas(1, 1, 0.3), Options);

        public IFilter Filter { get; }

        public void Steer(int second) => (robot.Speed, robot.Turn) = (1, second % 2 == 0 ? 0.01 : -0.01);

        public void Read(double time, int beacon)
        {
            robot.Beacon = (10 * beacon, 8 - (9 * beacon));
            Filter.Step(time, robot.RangeSensor([0.25]), [double.Hypot(time - robot.Beacon.X, robot.Beacon.Y)]);
        }
    }
}
