namespace DaruffGen.Examples;

/// <summary>How near some poses are to the truth.</summary>
/// <param name="Rows">The number that have a truth.</param>
/// <param name="Rmse">Of the position, in m.</param>
/// <param name="Largest">The largest distance, in m.</param>
/// <param name="Within3Sigma">The share whose x and y are both within 3σ.</param>
internal sealed record PathScore(int Rows, double Rmse, double Largest, double Within3Sigma)
{
    /// <summary>A filter is scored once the robot has driven this far, in m.</summary>
    public const double SettlingTravel = 30;

    /// <summary>Null if no pose has a truth.</summary>
    public static PathScore? Of(IEnumerable<Pose> poses, TruePath? truth)
    {
        PoseError[] errors = [.. PoseError.Of(poses, truth)];
        return errors.Length == 0 ? null : new PathScore(
            errors.Length,
            Math.Sqrt(errors.Average(error => error.Distance * error.Distance)),
            errors.Max(error => error.Distance),
            errors.Average(error => error.IsWithin3Sigma ? 1.0 : 0));
    }

    public static PathScore? Settled(IEnumerable<Pose> poses, TruePath? truth) =>
        Of(poses.Where(pose => pose.Travel > SettlingTravel), truth);
}
