namespace DaruffGen.Examples;

/// <summary>A pose less the truth, in m.</summary>
internal readonly record struct PoseError(Pose Pose, double X, double Y)
{
    public double Distance => double.Hypot(X, Y);

    public bool IsWithin3Sigma => Math.Abs(X) <= 3 * Pose.SigmaX && Math.Abs(Y) <= 3 * Pose.SigmaY;

    /// <summary>Of the poses that have a truth.</summary>
    public static IEnumerable<PoseError> Of(IEnumerable<Pose> poses, TruePath? truth)
    {
        foreach (Pose pose in poses)
        {
            if (truth?.At(pose.Time) is { } place)
            {
                yield return new PoseError(pose, pose.X - place.X, pose.Y - place.Y);
            }
        }
    }
}
