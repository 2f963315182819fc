namespace DaruffGen.Examples;

/// <summary>What the three filters and the smoother have made of one recording.</summary>
internal sealed record RobotRun(RobotLog Log, Localizer Daruff, Pose[] Smoothed, Localizer Ekf, Localizer Ukf)
{
    private static readonly TimeSpan BetweenSigns = TimeSpan.FromSeconds(3);

    public static RobotRun Of(RobotLog log, Contenders contenders, CloudAlbum album, RunContext context)
    {
        var remembering = new Contenders(contenders.Options with { History = double.PositiveInfinity });
        var daruff = new Localizer(log, remembering.Daruff) { OnRange = album.Look };
        var ekf = new Localizer(log, contenders.Ekf);
        var ukf = new Localizer(log, contenders.Ukf);
        (double End, Leg Leg)[] legs = [.. Leg.Of(log)];

        Follow("DARUFF", daruff, legs, context);
        Pose[] smoothed = Smooth(daruff, context);
        FollowWhileAble("EKF", ekf, legs, context);
        FollowWhileAble("UKF", ukf, legs, context);
        return new RobotRun(log, daruff, smoothed, ekf, ukf);
    }

    private static void Follow(string name, Localizer localizer, (double End, Leg Leg)[] legs, RunContext context)
    {
        Progress progress = context.Progress(name, legs.Length);
        foreach ((double end, Leg leg) in legs)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            try
            {
                localizer.Follow(end, leg);
            }
            catch (Exception failure) when (failure is ArithmeticException or ArgumentException)
            {
                throw new ArithmeticException($"{name} failed before time {end}: {failure.Message}", failure);
            }

            progress.Advance();
        }
    }

    // A peer's failure is a result of the comparison, and not worth DARUFF's.
    private static void FollowWhileAble(string name, Localizer localizer, (double End, Leg Leg)[] legs, RunContext context)
    {
        try
        {
            Follow(name, localizer, legs, context);
        }
        catch (ArithmeticException failure)
        {
            context.Output.Warn($"{failure.Message} Its table and its score end there.");
        }
    }

    // Smoothing is one call, and a long one where the path stays ambiguous.
    private static Pose[] Smooth(Localizer localizer, RunContext context)
    {
        Task<Pose[]> smoothing = Task.Run(localizer.Smooth);
        for (int signs = 1; Task.WaitAny([smoothing], (int)BetweenSigns.TotalMilliseconds, context.Cancellation) < 0; signs++)
        {
            context.Error.WriteLine($"smoothing: {signs * BetweenSigns.TotalSeconds} s so far");
        }

        return smoothing.GetAwaiter().GetResult();
    }
}
