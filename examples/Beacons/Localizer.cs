namespace DaruffGen.Examples;

/// <summary>
/// Takes one filter through a recording, from no knowledge of the start. The filter steps at the ranges, and the rows of odometry
/// between them are reckoned from its last step, so its cost does not grow with their rate.
/// </summary>
internal sealed class Localizer
{
    /// <summary>The robot counts as found while the spread of its position is less than this, in m.</summary>
    public const double FoundWithin = 3;

    // A range is an outlier beyond 4σ.
    private const double Gate = 16;

    // Motion is taken as one arc for at most so many seconds, also where no range comes.
    private const double LongestArc = 0.35;

    private readonly WheeledRobot robot = new();
    private readonly RangeScreen screen = new();
    private readonly List<Row> rows = [];
    private readonly List<double> restarts = [];
    private readonly RobotLog log;
    private readonly Anywhere prior;
    private readonly WheeledRobot.RangeSensors radio;
    private int nextRange;

    // How far the odometry has been read. The robot's leg is the part of that which the filter has not taken yet.
    private double time;
    private double travel;

    public Localizer(RobotLog log, FilterFactory factory)
    {
        this.log = log;
        time = log.Start;
        prior = Anywhere.Near(log);
        Filter = factory(robot, prior.Mean, prior.Covariance, log.Start);
        radio = robot.RangeSensor(Covariance.FromSigmas(WheeledRobot.RangeSigma));
        radio.Gate = Gate;
    }

    public IFilter Filter { get; }

    public RangeFit Fit { get; } = new();

    /// <summary>The times at which the robot was lost, and the search began anew.</summary>
    public IReadOnlyList<double> Restarts => restarts;

    /// <summary>The estimate at the end of each leg so far, from the ranges until then.</summary>
    public IEnumerable<Pose> Poses => rows.Select(row => row.Pose);

    /// <summary>Is called after each range that the filter has accepted.</summary>
    public Action<Localizer, RangeRow>? OnRange { get; init; }

    public Pose Present => Reckoning.Predicted(robot, Filter.Mean, Filter.Covariance) with { Time = time, Travel = travel };

    /// <summary>Takes in the next leg and its ranges.</summary>
    public void Follow(double end, Leg leg)
    {
        while (nextRange < log.Ranges.Count && log.Ranges[nextRange].Time <= end)
        {
            RangeRow range = log.Ranges[nextRange++];
            Drive(leg, range.Time);
            if (screen.Admits(range, travel, isSearching: Present.Spread > FoundWithin))
            {
                Predict();
                Update(range);
            }
        }

        Drive(leg, end);
        if (robot.Leg.Moving >= LongestArc)
        {
            Predict();
        }

        rows.Add(new Row(Present, Filter.Time, robot.Leg));
    }

    /// <summary>The same poses from all ranges. The filter must have kept its whole history.</summary>
    public Pose[] Smooth()
    {
        SmoothedTrajectory path = Filter.Smooth();
        return [.. rows.Select(row => Smoothed(row, path))];
    }

    private static Pose Smoothed(Row row, SmoothedTrajectory path)
    {
        Pose pose = Reckoning.Smoothed(new WheeledRobot { Leg = row.Since }, path.MeanAt(row.Step), path.CovarianceAt(row.Step));
        return pose with { Time = row.Pose.Time, Travel = row.Pose.Travel };
    }

    private void Drive(Leg leg, double until)
    {
        Leg part = leg.Lasting(until - time);
        robot.Leg = robot.Leg.Then(part);
        travel += Math.Abs(part.Distance);
        time = until;
    }

    // A rest is one instant to the filter. Its ranges then make a static problem, which costs the unseen states none of their spread.
    private void Predict()
    {
        if (robot.Leg.Moving > 0)
        {
            Filter.Predict(time);
            robot.Leg = default;
        }
    }

    private void Update(RangeRow range)
    {
        UpdateResult result = Filter.Update(radio.To((range.Beacon.X, range.Beacon.Y)), [range.Range]);
        bool isLost = Fit.Add(result);
        if (isLost)
        {
            restarts.Add(time);
            Filter.ResetStates([.. Enumerable.Range(0, WheeledRobot.States)], prior.Mean, prior.Covariance);
        }
        else if (!result.Rejected)
        {
            OnRange?.Invoke(this, range);
        }
    }

    // A pose, the time of the filter's last step before it, and the odometry since that.
    private readonly record struct Row(Pose Pose, double Step, Leg Since);
}
