using static DaruffGen.Examples.WheeledRobot;

namespace DaruffGen.Examples;

/// <summary>Carries an estimate along the robot's leg, a fraction of a second of motion. The caller sets time and travel.</summary>
internal static class Reckoning
{
    /// <summary>The position's variance grows by the slip, and by the heading's error across the leg.</summary>
    public static Pose Predicted(WheeledRobot robot, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        Pose pose = Smoothed(robot, mean, covariance);
        return pose with
        {
            SigmaX = Math.Sqrt(Swung(covariance, X, perRadian: mean[Y] - pose.Y) + robot.Slip),
            SigmaY = Math.Sqrt(Swung(covariance, Y, perRadian: pose.X - mean[X]) + robot.Slip),
        };
    }

    /// <summary>Later ranges hold the path as well as earlier ones, so the variance stays.</summary>
    public static Pose Smoothed(WheeledRobot robot, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        double[] end = new double[States];
        robot.Drive(mean, end);
        return new Pose
        {
            X = end[X],
            Y = end[Y],
            Heading = Math.IEEERemainder(end[Heading], Math.Tau),
            SigmaX = Math.Sqrt(Entry(covariance, X, X)),
            SigmaY = Math.Sqrt(Entry(covariance, Y, Y)),
        };
    }

    // The variance of a coordinate plus a multiple of the heading.
    private static double Swung(ReadOnlySpan<double> covariance, int axis, double perRadian) =>
        Entry(covariance, axis, axis)
        + (2 * perRadian * Entry(covariance, axis, Heading))
        + (perRadian * perRadian * Entry(covariance, Heading, Heading));

    private static double Entry(ReadOnlySpan<double> covariance, int row, int column) => covariance[(row * States) + column];
}
