namespace DaruffGen.Examples;

/// <summary>An estimate of the robot at one time.</summary>
/// <param name="Time">In s.</param>
/// <param name="Travel">How far the odometry says that it has driven, in m.</param>
/// <param name="X">In m.</param>
/// <param name="Y">In m.</param>
/// <param name="Heading">In rad, from the x axis towards the y axis.</param>
/// <param name="SigmaX">In m.</param>
/// <param name="SigmaY">In m.</param>
internal readonly record struct Pose(double Time, double Travel, double X, double Y, double Heading, double SigmaX, double SigmaY)
{
    /// <summary>The root mean square of the distance from the truth, as the filter expects it.</summary>
    public double Spread => double.Hypot(SigmaX, SigmaY);

    /// <summary>Writes a row for each odometry row, also where several share a time, as far as the poses go.</summary>
    public static void Write(OutputFolder output, string name, IEnumerable<Pose> poses, RobotLog log)
    {
        CsvWriter table = output.Csv(name, "time", "x", "y", "heading", "sigma_x", "sigma_y");
        Dictionary<double, Pose> byTime = poses.ToDictionary(pose => pose.Time);
        foreach (OdometryRow row in log.Odometry.TakeWhile(row => byTime.ContainsKey(row.Time)))
        {
            Pose pose = byTime[row.Time];
            table.Row(pose.Time, pose.X, pose.Y, pose.Heading, pose.SigmaX, pose.SigmaY);
        }
    }
}
