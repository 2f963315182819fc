namespace DaruffGen.Examples.Tests;

public sealed class LocalizerTests
{
    private static readonly Contenders Filters = new(new FilterOptions { Particles = 400, Threads = 1, History = double.PositiveInfinity });

    private readonly RobotSimulation simulation = new(new Noise(2));

    private RobotLog Log => field ??= simulation.Log;

    // The wheels jitter forwards and the gyro has its bias, as the Plaza robot's do.
    [Fact]
    public void TenMinutesOfRestMoveNothing()
    {
        var noise = new Noise(3);
        TruePlace start = simulation.Truth.Places[0];
        OdometryRow Jitter(int row) => new(-600 + (0.2 * row), Math.Abs(noise.Gaussian(0.002)), -0.0012);
        RangeRow Heard(int count)
        {
            Beacon beacon = Log.Beacons[count % 4];
            double distance = double.Hypot(start.X - beacon.X, start.Y - beacon.Y);
            return new RangeRow(-0.25 * count, beacon, (1.07 * distance) + noise.Gaussian(0.55));
        }

        Localizer localizer = Follow(
            [.. Enumerable.Range(1, 3000).Select(Jitter), .. Log.Odometry],
            [.. Log.Ranges, .. Enumerable.Range(0, 2400).Select(Heard)]);

        AssertOnTarget(localizer);
        Pose first = localizer.Smooth()[0];
        Assert.InRange(double.Hypot(first.X - start.X, first.Y - start.Y), 0, 0.25);
    }

    [Fact]
    public void TheRateOfTheOdometryDoesNotMatter()
    {
        static OdometryRow Sum(OdometryRow[] rows) => new(rows[^1].Time, rows.Sum(row => row.Distance), rows.Sum(row => row.Turn));
        Pose fast = Follow(Log.Odometry, Log.Ranges).Present;
        Pose slow = Follow([.. Log.Odometry.Chunk(5).Select(Sum)], Log.Ranges).Present;

        Assert.InRange(double.Hypot(fast.X - slow.X, fast.Y - slow.Y), 0, 0.1);
        Assert.Equal(1, slow.Spread / fast.Spread, 0.05);
    }

    [Fact]
    public void OutliersFromTheFirstRangeOnAndMissingIncrementsDoNoHarm()
    {
        Localizer localizer = Follow(
            [.. Log.Odometry.Select((row, index) => index % 300 == 200 ? row with { Distance = double.NaN, Turn = double.NaN } : row)],
            [.. Log.Ranges.Select((row, index) => index % 21 == 0 ? row with { Range = row.Range + 15 } : row)]);

        AssertOnTarget(localizer);
        Assert.Empty(localizer.Restarts);
    }

    [Fact]
    public void ARobotThatIsCarriedOffIsFoundAgain()
    {
        OdometryRow Carried(OdometryRow row) => row.Time is > 80 and < 88 ? row with { Distance = 0, Turn = 0 } : row;
        Localizer localizer = Follow([.. Log.Odometry.Select(Carried)], Log.Ranges);

        Assert.NotEmpty(localizer.Restarts);
        Assert.InRange(PathScore.Of(localizer.Poses.Where(pose => pose.Time > 130), simulation.Truth).Rmse, 0, 0.4);
    }

    private Localizer Follow(IReadOnlyList<OdometryRow> odometry, IReadOnlyList<RangeRow> ranges)
    {
        var log = new RobotLog(Log.Beacons, odometry, ranges);
        var localizer = new Localizer(log, Filters.Daruff);
        foreach ((double end, Leg leg) in Leg.Of(log))
        {
            localizer.Follow(end, leg);
        }

        return localizer;
    }

    private void AssertOnTarget(Localizer localizer)
    {
        Assert.InRange(PathScore.Settled(localizer.Poses, simulation.Truth).Rmse, 0, 0.4);
        Assert.InRange(PathScore.Of(localizer.Smooth(), simulation.Truth).Rmse, 0, 0.33);
    }
}
