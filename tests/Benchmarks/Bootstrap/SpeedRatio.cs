namespace DaruffGen.Benchmarks;

/// <summary>The bootstrap filter's time over ours, at equal error.</summary>
internal static class SpeedRatio
{
    /// <param name="ours">One size of the default filter.</param>
    /// <param name="bootstrap">From the smallest ensemble to the largest.</param>
    public static string Describe(Attempt ours, List<Attempt> bootstrap)
    {
        string Ratio(double milliseconds) => Digits.Of(milliseconds / ours.Milliseconds);

        int reached = bootstrap.FindIndex(attempt => attempt.Error <= ours.Error);
        return reached switch
        {
            < 0 => $"more than {Ratio(bootstrap[^1].Milliseconds)}",
            0 => $"less than {Ratio(bootstrap[0].Milliseconds)}",
            _ => Ratio(TimeAt(ours.Error, bootstrap[reached - 1], bootstrap[reached])),
        };
    }

    // Along the power law through two attempts.
    private static double TimeAt(double error, Attempt worse, Attempt better)
    {
        double share = Math.Log(error / worse.Error) / Math.Log(better.Error / worse.Error);
        return worse.Milliseconds * Math.Pow(better.Milliseconds / worse.Milliseconds, share);
    }
}
