using System.CommandLine;

namespace DaruffGen.Examples;

internal sealed class TrackCommand : ComparisonCommand
{
    private readonly Option<string> path;

    public TrackCommand()
        : base("track", "A turning target, seen by a lidar and a radar.", Diffusion.Random) =>
        path = Declare(Flags.Log("Rows of L, x, y, time in µs, or of R, range, bearing, range rate, time; the true x, y, vx, vy may follow.", required: true));

    protected override void Run(ParseResult arguments, RunContext context, Contenders contenders)
    {
        using var log = LogReader.OpenHeaderless(arguments.GetRequiredValue(path));
        var daruff = new TrackRecord(new(contenders.Daruff), context.Output.Csv("estimates.csv", TrackRecord.Columns));
        var ekf = new TrackRecord(new(contenders.Ekf), context.Output.Csv("ekf.csv", TrackRecord.Columns));
        Trace lidar = new(), radar = new();
        double? start = null;
        while (log.Read())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var seen = Detection.Read(log);
            double seconds = (seen.Microseconds - (start ??= seen.Microseconds)) * 1e-6;
            (seen.IsRadar ? radar : lidar).Add(seen.Position.X, seen.Position.Y);
            try
            {
                daruff.Add(seen, seconds);
                ekf.Add(seen, seconds);
            }
            catch (Exception failure) when (failure is ArithmeticException or ArgumentException)
            {
                throw log.Error(failure.Message);
            }
        }

        Panel Both(Panel panel, Func<TrackRecord, Trace> trace) => panel.Line("EKF", Ink.Orange, trace(ekf).Points).Line("DARUFF", Ink.Blue, trace(daruff).Points);
        var map = new Panel("Track", "x (m)", "y (m)") { EqualScales = true };
        List<Panel> panels =
        [
            Both(map.Dots("radar", Ink.Grey, radar.Points).Dots("lidar", Ink.Green, lidar.Points), record => record.Path),
            Both(new("Speed", "time (s)", "speed (m/s)"), record => record.Speed),
        ];
        context.Print("Log", $"{log.Rows} rows");
        if (daruff.Rmse is { } ours && ekf.Rmse is { } theirs)
        {
            Compare(context, $"RMSE after {TrackRecord.SettlingRows} rows", "DARUFF", "EKF");
            foreach ((int i, string label) in ((string[])["x (m)", "y (m)", "vx (m/s)", "vy (m/s)"]).Index())
            {
                Compare(context, $"  {label}", $"{ours[i]:F4}", $"{theirs[i]:F4}");
            }

            panels.Add(Both(new("Position error", "time (s)", "distance (m)"), record => record.PositionError));
            panels.Add(Both(new("Velocity error", "time (s)", "difference (m/s)"), record => record.VelocityError));
        }

        context.Output.Json("summary.json", new { log.Rows, Daruff = new { daruff.Rmse }, Ekf = new { ekf.Rmse } });
        new Figure("track", 2, panels).Save(context.Output);
    }
}
