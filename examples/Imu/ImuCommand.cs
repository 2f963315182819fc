using System.CommandLine;
using System.Diagnostics;
using System.Globalization;

namespace DaruffGen.Examples;

internal sealed class ImuCommand : ComparisonCommand
{
    private readonly Option<string> path;
    private readonly Option<double> gyroDelay;
    private readonly Option<double> fieldDelay;

    public ImuCommand()
        : base("imu", "Orientation from a gyro, an accelerometer and a magnetometer.", Diffusion.Deterministic)
    {
        path = Declare(Flags.Log("Columns time, gyr_x..z, acc_x..z and mag_x..z; true_qw..z and scored are optional.", required: true));
        gyroDelay = Declare(Delay("--gyro-delay", "gyro and the accelerometer", ImuDelays.Broad.Gyro));
        fieldDelay = Declare(Delay("--mag-delay", "magnetometer", ImuDelays.Broad.Magnetometer));
    }

    protected override void Run(ParseResult arguments, RunContext context, Contenders contenders)
    {
        var clock = Stopwatch.StartNew();
        var delays = new ImuDelays(arguments.GetValue(gyroDelay), arguments.GetValue(fieldDelay));
        using var log = new ImuLog(arguments.GetRequiredValue(path));
        var daruff = new OrientationRecord(new(contenders.Daruff, delays), context.Output.Csv("estimates.csv", OrientationRecord.Columns));
        var ekf = new OrientationRecord(new(contenders.Ekf, delays), context.Output.Csv("ekf.csv", OrientationRecord.Columns));
        double start = double.NaN, end = double.NaN;
        while (log.Reader.Read())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            (ImuSample sample, Quaternion? truth, bool scored) = (log.Sample(), log.Truth(), log.IsScored);
            (start, end) = (double.IsNaN(start) ? sample.Time : start, sample.Time);
            try
            {
                daruff.Add(sample, truth, scored);
                ekf.Add(sample, truth, scored);
            }
            catch (Exception failure) when (failure is ArithmeticException or ArgumentException)
            {
                throw log.Reader.Error(failure.Message);
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        context.Print("Log", $"{log.Reader.Rows} rows over {end - start:F1} s, read and filtered twice in {seconds:F2} s");
        Report(context, daruff, ekf);
        context.Output.Json("summary.json", new { log.Reader.Rows, daruff.ScoredRows, Duration = end - start, Seconds = seconds, Daruff = Summary(daruff), Ekf = Summary(ekf) });
        Plot(daruff, ekf).Save(context.Output);
    }

    private static Option<double> Delay(string name, string sensor, double fallback) =>
        Flags.Checked(name, $"Seconds by which the readings of the {sensor} lag.", "S", "a number of seconds from 0 to 0.1", text =>
            (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is >= 0 and <= 0.1, value))
        .WithDefault(fallback);

    private static object Summary(OrientationRecord record) =>
        new { RmseDegrees = record.Score, record.Tracker.Restarts, DisturbedSeconds = record.Tracker.DisturbedTime };

    private static void Report(RunContext context, OrientationRecord daruff, OrientationRecord ekf)
    {
        Compare(context, "", "DARUFF", "EKF");
        if (daruff.Score is { } ours && ekf.Score is { } theirs)
        {
            Compare(context, "RMSE (degrees)", $"{ours.Total:F3}", $"{theirs.Total:F3}");
            Compare(context, "  of the tilt", $"{ours.Tilt:F3}", $"{theirs.Tilt:F3}");
            Compare(context, "  of the heading", $"{ours.Heading:F3}", $"{theirs.Heading:F3}");
        }

        Compare(context, "Field ignored (s)", $"{daruff.Tracker.DisturbedTime:F1}", $"{ekf.Tracker.DisturbedTime:F1}");
        Compare(context, "Restarts", $"{daruff.Tracker.Restarts}", $"{ekf.Tracker.Restarts}");
        if (daruff.Tracker.Restarts > 0)
        {
            context.Output.Warn("the attitude was lost and found anew. Look for gaps or a saturated gyro, and check that the units are s, rad/s and m/s².");
        }
    }

    private static Figure Plot(OrientationRecord daruff, OrientationRecord ekf)
    {
        Panel Both(string title, Func<OrientationRecord, Trace> trace) =>
            new Panel(title, "time (s)", "angle (°)").Line("EKF", Ink.Orange, trace(ekf).Points).Line("DARUFF", Ink.Blue, trace(daruff).Points);

        List<Panel> panels = [Both("Tilt of the sensor's z axis", record => record.Tilt), Both("Turn about the vertical", record => record.Heading)];
        if (daruff.Error.Points.Any())
        {
            panels.Insert(0, Both("Angle between the estimate and the truth", record => record.Error));
        }

        return new Figure("imu", 1, panels) { PanelSize = (900, 280) };
    }
}
