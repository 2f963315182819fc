namespace DaruffGen.Examples;

internal static class Timing
{
    /// <summary>The median of an endless series of times in milliseconds, taken after a warm-up in which the JIT can finish.</summary>
    /// <remarks>Quick work is repeated more than slow work, so that its median is as steady.</remarks>
    public static double Median(IEnumerable<double> times, Effort effort, CancellationToken cancellation)
    {
        double warmUp = 0, measured = 0;
        List<double> samples = [];
        foreach (double time in times)
        {
            cancellation.ThrowIfCancellationRequested();
            if (warmUp < effort.Milliseconds)
            {
                warmUp += time;
                continue;
            }

            samples.Add(time);
            measured += time;
            if (samples.Count >= effort.Repeats && measured >= effort.Milliseconds)
            {
                break;
            }
        }

        return Statistics.Median(samples);
    }
}
