namespace DaruffGen.Examples;

/// <summary>What every command is given. Long loops check <see cref="Cancellation"/>, which Ctrl+C sets.</summary>
internal sealed record RunContext(OutputFolder Output, ulong Seed, TextWriter Console, TextWriter Error, CancellationToken Cancellation)
{
    /// <summary>Prints one aligned line of the summary.</summary>
    public void Print(string label, string value) => Console.WriteLine($"{label,-26} {value}");

    /// <summary>Starts reporting on <paramref name="total"/> pieces of work, or on an unknown number.</summary>
    public Progress Progress(string label, int? total = null) => new(Error, label, total);

    /// <summary>Calls <paramref name="run"/> with each index, on all cores and with progress, and throws a failure as it is.</summary>
    public void ForEach(string label, IReadOnlyCollection<int> indices, Action<int> run)
    {
        Progress progress = Progress(label, indices.Count);
        var options = new ParallelOptions { CancellationToken = Cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        try
        {
            Parallel.ForEach(indices, options, index =>
            {
                run(index);
                progress.Advance();
            });
        }
        catch (AggregateException failures)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
