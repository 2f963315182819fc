using static DaruffGen.Runtime.Tests.Filtering.Kit;

namespace DaruffGen.Runtime.Tests.Open;

public partial class SensorArgumentTests
{
    private static readonly (double X, double Y)[] Beacons = [(10, 0), (0, 12), (-9, -4)];

    private readonly Site site = new();

    internal enum Side : byte
    {
        Left,
        Right,
    }

    [Fact]
    public void ArgumentsOfEveryKindReachTheMethod()
    {
        Near([5, 0.6, 0.8, 0, 0], Measure(site.RangeSensor([1]).To((-2, -2))), 1e-14);
        Assert.Equal([3, -1, 0, 0, 1], Measure(site.GapSensor([1]).To(landmark: 1)));
        Assert.Equal([72, 7, 0, 0, 0], Measure(site.ScaledSensor([1]).To(gain: 7, offset: 55)));
        Assert.Equal([-8.5, 0, 0, -3, 0], Measure(site.MixedSensor([1]).To(new Station(2, new Place(1, 0.5f)), Side.Left, 1L << 40)));
        Near([2, 1.0 / 12, 0, 0, 0], Measure(site.IteratedSensor([1]).To(new Station(0, new Place(7, 0)))), 1e-12);
        Assert.Equal([10, 10, 0, 0, 0], Measure(site.ClockedSensor([1])));

        double[] logs = new double[1];
        new OpenModel(site).LogLikelihoods(0, site.CountsSensor().To(2, 0.5), [7], [1, 2, 3, 4], logs);
        Assert.Equal(7 * Math.Log(1.5) - 1.5, logs[0], 1e-14);
        new OpenModel(site).LogLikelihoods(0, site.IteratedCountsSensor().To((1, 6)), [7], [1, 2, 3, 4], logs);
        Assert.Equal(7 * Math.Log(2) - 2, logs[0], 1e-12);
    }

    [Theory]
    [InlineData("ekf")]
    [InlineData("da")]
    [InlineData("ode")]
    public void AnIndexPicksItsStates(string kind)
    {
        IFilter filter = Make(kind, site, [0, 0, 0, 0], Covariance.FromSigmas(0, 1, 1, 1));
        Site.GapSensors gap = site.GapSensor([1]);
        Sensor first = gap.To(0), second = gap.To(1);
        filter.Update(first, [2]);
        filter.Step(1, second, [6]);
        Near([0, 0, 1, 3], filter.Mean, 1e-4);
        Assert.ThrowsAny<ArithmeticException>(() => filter.Update(gap.To(2), [0]));
    }

    // The prior is wide enough that the correction runs, and replays the earlier readings.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ReplayedReadingsKeepTheirOwnArguments(bool isRoutine)
    {
        var filter = new DaruffFilter(site, [0, 0, 0, 0], Covariance.FromSigmas(8, 8, 0, 0), new FilterOptions { Particles = 400 });
        var fit = new BatchFit(site, epoch: 0, [0, 0, 0, 0]);
        fit.SetPrior([0, 0, 0, 0], Covariance.FromSigmas(80, 80, 1, 1));
        Site.RangeSensors range = site.RangeSensor([0.01]);
        Site.RootedSensors rooted = site.RootedSensor([0.01]);
        Sensor Once((double, double) beacon) => isRoutine ? rooted.Once(beacon) : range.Once(beacon);
        bool corrected = false;
        foreach ((double X, double Y) beacon in Beacons)
        {
            double[] y = [double.Hypot(3 - beacon.X, 4 - beacon.Y)];
            corrected |= filter.Update(Once(beacon), y).Corrected;
            fit.Add(0, Once(beacon), y);
        }

        Assert.True(corrected);
        Near([3, 4], filter.Mean[..2], 0.05);
        Near([3, 4], fit.Solve().State[..2], 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AHistoryKeepsTheArgumentsOfEachReading(bool isRoutine)
    {
        double[] Run(params int[] order)
        {
            var options = new FilterOptions { History = 10 };
            var filter = new UnscentedKalmanFilter(site, [2, 5, 0, 0], Covariance.FromSigmas(1, 1, 1, 1), options);
            Func<(double, double), Sensor> once = isRoutine ? site.RootedSensor([0.1]).Once : site.RangeSensor([0.1]).Once;
            foreach (int i in order)
            {
                filter.Step(1 + i, once(Beacons[i]), [double.Hypot(3 - Beacons[i].X, 4 - Beacons[i].Y)]);
            }

            return [.. filter.Mean];
        }

        Near(Run(0, 1, 2), Run(1, 2, 0), 1e-12);
        Near([3, 4, 0, 0], Run(1, 2, 0), 0.15);
    }

    [Fact]
    public void SensorsThatAwaitTheirReadingsAreNotMixedUp()
    {
        Site.ScaledSensors scaled = site.ScaledSensor([1]);
        Sensor[] kept = [.. Enumerable.Range(0, 5000).Select(i => scaled.To(i, 0))];
        Sensor first = scaled.Once(1, 0);
        double before = Measure(first)[1];
        Sensor second = scaled.Once(2, 0);
        Assert.Equal([7, 4999, 1, 1, 2], [Measure(kept[7])[1], Measure(kept[^1])[1], before, Measure(first)[1], Measure(second)[1]]);
    }

    [Fact]
    public void AFamilySharesItsSettingsAndChecksItsArguments()
    {
        Site.RangeSensors range = site.RangeSensor([1]);
        Sensor early = range.To((1, 2));
        range.Gate = 9;
        range.DegreesOfFreedom = 4;
        range.SetNoise([3]);
        Assert.Equal((9, 4, 3), (early.Gate.Value, early.DegreesOfFreedom.Value, early.Noise[0]));
        Assert.Contains("'beacon.Y' must be finite", Assert.Throws<ArgumentException>(() => range.To((1, double.NaN))).Message);
    }

    [Fact]
    public void ReadingsWithArgumentsAllocateNothing()
    {
        var filter = new ExtendedKalmanFilter(site, [3, 4, 0, 0], Covariance.FromSigmas(1, 1, 1, 1));
        Site.RangeSensors range = site.RangeSensor([1]);
        int place = 0;
        void Sight()
        {
            filter.Update(range.To(Beacons[place % 3]), [9]);
            filter.Update(range.Once((20, place++)), [20]);
        }

        Assert.Equal(0, Allocations.Of(Sight, callsPerRound: 30));
    }

    // The value, then its slopes.
    private double[] Measure(Sensor sensor)
    {
        double[] result = new double[5];
        new OpenModel(site).Measure(time: 10, sensor, [1, 2, 3, 4], result.AsSpan(0, 1), result.AsSpan(1));
        return result;
    }

    internal readonly record struct Station(int State, Place Place);

    internal readonly struct Place(double east, float north)
    {
        public double East => east;

        public float North { get; } = north;
    }

    [FilterModel(States = 4, Order = 2)]
    public sealed partial class Site
    {
        [Measurement]
        private static double Range(ReadOnlySpan<double> x, (double X, double Y) beacon) => double.Hypot(x[0] - beacon.X, x[1] - beacon.Y);

        [Measurement]
        private static double Rooted(ReadOnlySpan<double> x, (double X, double Y) beacon) => CubeRoot(Math.Pow(Range(x, beacon), 3));

        [Measurement]
        private static double Gap(ReadOnlySpan<double> x, int landmark) => x[2 + landmark] - x[0];

        [Measurement]
        private static double Scaled(double gain, ReadOnlySpan<double> x, double time, double offset) => gain * x[0] + time + offset;

        [Measurement]
        private static double Clocked(ReadOnlySpan<double> x, double seconds) => seconds * x[0];

        [Measurement]
        private static double Mixed(ReadOnlySpan<double> x, in Station station, Side side, long @checked) =>
            (side == Side.Left ? -3 : 3) * x[station.State] + station.Place.East * station.Place.North + (@checked - (1L << 40));

        [Measurement]
        private static double Iterated(ReadOnlySpan<double> x, Station station) => CubeRoot(x[station.State] + station.Place.East);

        [Likelihood]
        private static double Counts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int source, double exposure) =>
            y[0] * Math.Log(exposure * x[source]) - exposure * x[source];

        [Likelihood]
        private static double IteratedCounts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, (int State, double Shift) source)
        {
            double rate = CubeRoot(x[source.State] + source.Shift);
            return y[0] * Math.Log(rate) - rate;
        }

        private static double CubeRoot(double volume)
        {
            double side = 1;
            while (Math.Abs(side * side * side / volume - 1) > 1e-13)
            {
                side -= (side * side * side - volume) / (3 * side * side);
            }

            return side;
        }
    }
}
