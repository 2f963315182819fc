namespace DaruffGen.Examples;

/// <summary>The summary of a run, and the warnings that say where not to trust it.</summary>
internal sealed class RobotReport(RobotRun run, TruePath? truth, RunContext context)
{
    // Beyond these, the ranges do not fit the model.
    private const double MostRejected = 0.1, LargestNis = 2;

    private readonly Localizer[] filters = [run.Daruff, run.Ekf, run.Ukf];
    private readonly PathScore? smoothed = PathScore.Of(run.Smoothed, truth);

    private double Duration => run.Log.End - run.Log.Start;

    private double Travel => run.Smoothed[^1].Travel;

    /// <param name="seconds">How long the filters and the smoother took.</param>
    public void Write(double seconds)
    {
        Print(seconds);
        Warn();
        context.Output.Json("summary.json", new
        {
            Rows = run.Log.Odometry.Count,
            Ranges = run.Log.Ranges.Count,
            Duration,
            Travel,
            Seconds = seconds,
            Daruff = Summary(run.Daruff),
            Smoothed = smoothed,
            Ekf = Summary(run.Ekf),
            Ukf = Summary(run.Ukf),
        });
    }

    private object Summary(Localizer localizer) => new
    {
        Score(localizer)?.Rmse,
        Score(localizer)?.Largest,
        Score(localizer)?.Within3Sigma,
        localizer.Fit.Rejected,
        localizer.Fit.MeanNis,
        localizer.Restarts,
        RangeScale = localizer.Filter.Mean[WheeledRobot.RangeScale],
        TurnBias = localizer.Filter.Mean[WheeledRobot.TurnBias],
    };

    private PathScore? Score(Localizer localizer) => PathScore.Settled(localizer.Poses, truth);

    private void Print(double seconds)
    {
        context.Print("Log", $"{Duration:F0} s, {Travel:F0} m, {run.Log.Ranges.Count} ranges, {run.Log.Beacons.Count} beacons");
        context.Print(string.Empty, $"{"DARUFF",10} {"EKF",10} {"UKF",10}");
        if (Score(run.Daruff) is not null)
        {
            Compare($"RMSE after {PathScore.SettlingTravel} m (m)", localizer => $"{Score(localizer)?.Rmse:F3}");
            Compare("  largest error (m)", localizer => $"{Score(localizer)?.Largest:F2}");
            Compare("  rows within 3σ (%)", localizer => $"{100 * Score(localizer)?.Within3Sigma:F1}");
        }

        Compare("Ranges rejected", localizer => $"{localizer.Fit.Rejected}");
        Compare("Times lost", localizer => $"{localizer.Restarts.Count}");
        Compare("Range scale", localizer => $"{localizer.Filter.Mean[WheeledRobot.RangeScale]:F4}");
        if (smoothed is not null)
        {
            context.Print("Smoothed RMSE", $"{smoothed.Rmse:F3} m from the first row; {100 * smoothed.Within3Sigma:F1}% of rows within 3σ");
        }

        context.Print("Filters and smoother", $"{seconds:F1} s, {Duration / seconds:F0} times faster than real time");
    }

    private void Compare(string label, Func<Localizer, string> cell) =>
        context.Print(label, string.Join(' ', filters.Select(localizer => $"{cell(localizer),10}")));

    private void Warn()
    {
        RangeFit fit = run.Daruff.Fit;
        IReadOnlyList<double> restarts = run.Daruff.Restarts;
        double rejected = (double)fit.Rejected / (fit.Accepted + fit.Rejected);
        double spread = run.Smoothed[^1].Spread;
        int outside = run.Log.RangesOutside;

        WarnIf(outside > 0, $"ranges before or after the odometry were left out: {outside}.");
        WarnIf(truth is not null && smoothed is null, "the truth has no position in the time of the odometry, so nothing is scored.");
        WarnIf(spread > Localizer.FoundWithin, $"the robot is not found: at the end, σ is still {spread:F0} m.");
        WarnIf(Travel < Localizer.FoundWithin, "the robot has hardly moved, so its heading is not known.");
        WarnIf(
            rejected > MostRejected || fit.MeanNis > LargestNis,
            $"the ranges fit badly: {100 * rejected:F0}% were rejected, and the others have a mean NIS of {fit.MeanNis:F1}. "
            + "Check the beacons' places, the units and that a left turn is positive.");
        if (restarts.Count > 0)
        {
            string when = restarts.Count == 1 ? $"at time {restarts[0]}" : $"{restarts.Count} times, first at time {restarts[0]}";
            context.Output.Warn($"the robot was lost and searched for anew {when}. Do not trust the rows that lead up to that.");
        }
        else
        {
            WarnIf(fit.Exhausted > 0, $"the particles were exhausted at {fit.Exhausted} ranges, so σ may be too small. Raise --particles.");
        }
    }

    private void WarnIf(bool condition, string message)
    {
        if (condition)
        {
            context.Output.Warn(message);
        }
    }
}
