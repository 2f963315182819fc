namespace DaruffGen.Runtime.Tests;

/// <summary>Counts what a call allocates once it is warm.</summary>
internal static class Allocations
{
    private const int MostRounds = 12;

    /// <summary>
    /// The least of several rounds. A worker makes its memory when it first gets a task, and the runtime allocates a little itself
    /// when it promotes a method or trims its pools.
    /// </summary>
    public static long Of(Action work, int callsPerRound = 1)
    {
        long least = long.MaxValue;
        for (int round = 0; round < MostRounds && least > 0; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int call = 0; call < callsPerRound; call++)
            {
                work();
            }

            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }
}
