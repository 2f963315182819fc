using System.Runtime.ExceptionServices;

namespace DaruffGen;

/// <summary>Work in independent items, whose results must not depend on which worker takes which.</summary>
internal interface IJob
{
    void Execute(int item, int worker);
}

/// <summary>Runs jobs on the calling thread and on the thread pool. Unlike <see cref="Parallel"/>, it allocates nothing.</summary>
internal sealed class Workers
{
    private readonly Helper[] helpers;
    private readonly Lock failureLock = new();
    private IJob? job;
    private (int Item, ExceptionDispatchInfo Error)? failure;
    private int remaining;

    // The item count in the high half and the next item in the low half. A helper that arrives late draws from
    // whichever job is current, and the job cannot change while it holds an unfinished item.
    private long tickets;

    /// <param name="threads">Zero for all cores.</param>
    public Workers(int threads) =>
        helpers = [.. Enumerable.Range(1, (threads == 0 ? Environment.ProcessorCount : threads) - 1).Select(worker => new Helper(this, worker))];

    public int Count => helpers.Length + 1;

    /// <summary>Runs all items. If some throw, the error of the first is rethrown.</summary>
    public void Run(IJob work, int items)
    {
        (job, failure, remaining) = (work, null, items);
        Interlocked.Exchange(ref tickets, (long)items << 32);
        for (int i = 0; i < Math.Min(helpers.Length, items - 1); i++)
        {
            helpers[i].Wake();
        }

        Drain(0);
        for (var wait = default(SpinWait); Volatile.Read(ref remaining) > 0;)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        failure?.Error.Throw();
    }

    private void Drain(int worker)
    {
        for (long ticket; (int)(ticket = Interlocked.Increment(ref tickets) - 1) < ticket >> 32; Interlocked.Decrement(ref remaining))
        {
            Execute((int)ticket, worker);
        }
    }

    private void Execute(int item, int worker)
    {
        try
        {
            lock (failureLock)
            {
                if (failure?.Item < item)
                {
                    return;
                }
            }

            job!.Execute(item, worker);
        }
        catch (Exception error)
        {
            lock (failureLock)
            {
                failure = failure?.Item < item ? failure : (item, ExceptionDispatchInfo.Capture(error));
            }
        }
    }

    private sealed class Helper(Workers team, int worker) : IThreadPoolWorkItem
    {
        private int busy;

        public void Wake()
        {
            if (Interlocked.Exchange(ref busy, 1) == 0)
            {
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }

        public void Execute()
        {
            team.Drain(worker);
            Volatile.Write(ref busy, 0);
        }
    }
}
