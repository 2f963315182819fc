namespace DaruffGen.Examples;

/// <summary>
/// Tells when the robot stands still. Its wheels then count their jitter as forward motion and its gyro its bias as a turn, and a long
/// rest would add those up to metres and whole circles.
/// </summary>
internal sealed class RestDetector
{
    // In s. Noise is averaged over a time, so the rate of the log does not matter.
    private const double Window = 1;

    // The largest speed in m/s and turn rate in rad/s: over the window, and in one row.
    private const double LargestMeanRate = 0.03, LargestRate = 0.2;

    private readonly Queue<Leg> recent = new();

    /// <summary>Legs come in order, and each is judged by itself and those before it.</summary>
    public bool IsRest(Leg leg)
    {
        recent.Enqueue(leg);
        Leg window = recent.Aggregate((sum, next) => sum.Then(next));
        for (double kept = window.Duration; kept >= Window && recent.Count > 0;)
        {
            kept -= recent.Dequeue().Duration;
        }

        return IsSlowerThan(window, LargestMeanRate) && IsSlowerThan(leg, LargestRate);
    }

    private static bool IsSlowerThan(Leg leg, double rate) =>
        leg is { ExtraSlip: 0, ExtraVeer: 0 } && Math.Max(Math.Abs(leg.Distance), Math.Abs(leg.Turn)) < rate * leg.Duration;
}
