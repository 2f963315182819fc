namespace DaruffGen.Examples;

/// <summary>The path, the search at its start, and the errors or, without a truth, the spreads.</summary>
internal sealed class RobotPlots(RobotRun run, TruePath? truth)
{
    private const int MostPathPoints = 2048;

    // The search is shown until the robot has driven this far, in m.
    private const double SearchTravel = 4 * PathScore.SettlingTravel;

    private readonly bool hasTruth = PoseError.Of(run.Smoothed, truth).Any();

    private string Quantity => hasTruth ? "Position error" : "Position σ";

    public void Save(OutputFolder output) =>
        new Figure("beacons", 3, Map(), Search(), Settled()) { PanelSize = (480, 440) }.Save(output);

    private static IEnumerable<(double X, double Y)> Thinned(IReadOnlyList<(double X, double Y)> path) =>
        path.Where((_, index) => index % ((path.Count / MostPathPoints) + 1) == 0);

    private Panel Map()
    {
        var panel = new Panel("Path", "x (m)", "y (m)") { EqualScales = true };
        panel.Line("truth", Ink.Silver, Thinned([.. (truth?.Places ?? []).Select(place => (place.X, place.Y))]));
        panel.Line("smoothed", Ink.Green, Thinned([.. run.Smoothed.Select(pose => (pose.X, pose.Y))]));
        panel.Add("smoothed start", Mark.Spots, Ink.Black, [(run.Smoothed[0].X, run.Smoothed[0].Y)]);
        return panel.Add("beacons", Mark.Spots, Ink.Red, run.Log.Beacons.Select(beacon => (beacon.X, beacon.Y)));
    }

    private Panel Search()
    {
        IEnumerable<(double, double)> Early(IEnumerable<Pose> poses) => Curve(poses.TakeWhile(pose => pose.Travel <= SearchTravel));
        return new Panel($"{Quantity} in the first {SearchTravel} m", "time (s)", "distance (m)") { LogY = true }
            .Line("EKF", Ink.Orange, Early(run.Ekf.Poses))
            .Line("UKF", Ink.Purple, Early(run.Ukf.Poses))
            .Line("DARUFF", Ink.Blue, Early(run.Daruff.Poses))
            .Line("smoothed", Ink.Green, Early(run.Smoothed));
    }

    private Panel Settled()
    {
        IEnumerable<(double, double)> Late(IEnumerable<Pose> poses) => Curve(poses.Where(pose => pose.Travel > PathScore.SettlingTravel));
        return new Panel($"{Quantity} after {PathScore.SettlingTravel} m", "time (s)", "distance (m)")
            .Line("DARUFF", Ink.Blue, Late(run.Daruff.Poses))
            .Line("smoothed", Ink.Green, Late(run.Smoothed));
    }

    private IEnumerable<(double X, double Y)> Curve(IEnumerable<Pose> poses)
    {
        IEnumerable<(Pose, double)> values = hasTruth
            ? PoseError.Of(poses, truth).Select(error => (error.Pose, error.Distance))
            : poses.Select(pose => (pose, pose.Spread));
        var trace = new Trace();
        foreach ((Pose pose, double value) in values)
        {
            trace.Add(pose.Time - run.Log.Start, value);
        }

        return trace.Points;
    }
}
