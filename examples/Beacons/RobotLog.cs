namespace DaruffGen.Examples;

internal sealed record Beacon(string Name, double X, double Y);

/// <summary>The increments that end at a time, in m and rad. Either may be NaN.</summary>
internal readonly record struct OdometryRow(double Time, double Distance, double Turn);

internal readonly record struct RangeRow(double Time, Beacon Beacon, double Range);

/// <summary>All that a filter may see of a recording.</summary>
internal sealed class RobotLog
{
    /// <param name="beacons">Where the beacons stand.</param>
    /// <param name="odometry">In order, with at least two distinct times.</param>
    /// <param name="ranges">In any order.</param>
    public RobotLog(IReadOnlyList<Beacon> beacons, IReadOnlyList<OdometryRow> odometry, IReadOnlyList<RangeRow> ranges)
    {
        Beacons = beacons;
        Odometry = odometry;
        double[] times = [.. odometry.Select(row => row.Time).Distinct()];
        Start = times[0] - Statistics.Median(times.Zip(times.Skip(1), (earlier, later) => later - earlier));
        Ranges = [.. ranges.Where(row => row.Time >= Start && row.Time <= End).OrderBy(row => row.Time)];
        RangesOutside = ranges.Count - Ranges.Count;
    }

    public IReadOnlyList<Beacon> Beacons { get; }

    public IReadOnlyList<OdometryRow> Odometry { get; }

    /// <summary>Those from <see cref="Start"/> to <see cref="End"/>, in order of time.</summary>
    public IReadOnlyList<RangeRow> Ranges { get; }

    /// <summary>The number of the others. They are of no use, since nothing says how the robot moved then.</summary>
    public int RangesOutside { get; }

    /// <summary>When the first increment began, if it took as long as most do.</summary>
    public double Start { get; }

    public double End => Odometry[^1].Time;
}
