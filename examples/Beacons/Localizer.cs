namespace DaruffGen.Examples;

/// <summary>Takes one filter through a recording, from no knowledge of the start.</summary>
internal sealed class Localizer
{
    /// <summary>The robot counts as found while the spread of its position is less than this, in m.</summary>
    public const double FoundWithin = 3;

    // A range is an outlier beyond 4σ.
    private const double Gate = 16;

    private readonly WheeledRobot robot = new();
    private readonly RangeScreen screen = new();
    private readonly List<(Pose Pose, double FilterTime)> steps = [];
    private readonly List<double> restarts = [];
    private readonly RobotLog log;
    private readonly Anywhere prior;
    private readonly WheeledRobot.RangeSensors radio;
    private int nextRange;
    private double travel;

    public Localizer(RobotLog log, FilterFactory factory)
    {
        this.log = log;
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
    public IEnumerable<Pose> Poses => steps.Select(step => step.Pose);

    /// <summary>Is called after each range that the filter has accepted.</summary>
    public Action<Localizer, RangeRow>? OnRange { get; init; }

    public Pose Present => Pose.Of(Filter.Time, travel, Filter.Mean, Filter.Covariance);

    /// <summary>Takes in the next leg and its ranges. All legs of a rest are alike, so there the filter moves on only for a range.</summary>
    public void Follow(Leg leg)
    {
        if (!leg.IsRest)
        {
            Filter.Predict(leg.Start);
        }

        robot.Leg = leg;
        travel += leg.Length;
        while (nextRange < log.Ranges.Count && log.Ranges[nextRange].Time <= leg.End)
        {
            Offer(log.Ranges[nextRange++]);
        }

        if (!leg.IsRest)
        {
            Filter.Predict(leg.End);
        }

        steps.Add((Present with { Time = leg.End }, Filter.Time));
    }

    /// <summary>The same poses from all ranges. The filter must have kept its whole history.</summary>
    public Pose[] Smooth()
    {
        SmoothedTrajectory path = Filter.Smooth();
        Pose Smoothed(Pose pose, double time) => Pose.Of(pose.Time, pose.Travel, path.MeanAt(time), path.CovarianceAt(time));
        return [.. steps.Select(step => Smoothed(step.Pose, step.FilterTime))];
    }

    private void Offer(RangeRow row)
    {
        if (!screen.Admits(row, travel, isSearching: Present.Spread > FoundWithin))
        {
            return;
        }

        UpdateResult result = Filter.Step(row.Time, radio.To((row.Beacon.X, row.Beacon.Y)), [row.Range]);
        if (Fit.Add(result))
        {
            restarts.Add(row.Time);
            Filter.ResetStates([.. Enumerable.Range(0, WheeledRobot.States)], prior.Mean, prior.Covariance);
        }
        else if (!result.Rejected)
        {
            OnRange?.Invoke(this, row);
        }
    }
}
