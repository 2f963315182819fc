using System.Diagnostics;

namespace DaruffGen.Benchmarks;

/// <summary>The default attitude filter by particle count, each count in a process of its own.</summary>
internal static class Scaling
{
    private const int Steps = 20;

    public static void Print()
    {
        Console.WriteLine("| particles | step on one thread, ms | on all cores, ms | peak memory of the process, MB | same result |\n| --- | --- | --- | --- | --- |");
        foreach (string particles in new[] { "1000", "10000", "100000", "1000000" })
        {
            Console.Write(Child.Output(Child.Self("ensemble", particles)));
        }
    }

    public static void Measure(int particles)
    {
        Tracking one = Tracking.Attitude("da", FilterOptions.Default, particles), all = Tracking.Attitude("da", FilterOptions.Default, particles, threads: 0);
        double[] Result(Tracking tracking) => tracking.Follow(Steps) is var filter ? [.. filter.Mean, .. filter.Covariance] : [];
        double[] parallel = Result(all);
        double megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.WriteLine($"| {particles:N0} | {one.MedianMs(Steps):G3} | {all.MedianMs(Steps):G3} | {megabytes:F0} | {(parallel.SequenceEqual(Result(one)) ? "yes" : "no")} |");
    }
}
