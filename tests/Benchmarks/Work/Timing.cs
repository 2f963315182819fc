using System.Diagnostics;

namespace DaruffGen.Benchmarks;

internal static class Timing
{
    /// <summary>Repeats work for at least this long, and returns how often it ran.</summary>
    public static int Repeat(double seconds, Action work)
    {
        int count = 0;
        for (long started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started).TotalSeconds < seconds; count++)
        {
            work();
        }

        return count;
    }

    /// <summary>The fastest of many short trials, which sees through the other tenants of a shared machine.</summary>
    public static double LeastNs(Action work) => Best(work, trials: 2000, Repeat(0.3, work) / 300 + 1);

    /// <summary>The best of five trials after warm-up, which is how the DACE baseline times its kernels.</summary>
    public static double BestNs(Action work) => Best(work, trials: 5, Repeat(0.3, work) / 10 + 1);

    private static double Best(Action work, int trials, int repeats) => Enumerable.Range(0, trials).Min(_ =>
    {
        long started = Stopwatch.GetTimestamp();
        for (int i = 0; i < repeats; i++)
        {
            work();
        }

        return Stopwatch.GetElapsedTime(started).TotalNanoseconds / repeats;
    });
}
