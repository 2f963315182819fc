using System.Collections.Concurrent;
using System.Globalization;
using Xunit.Abstractions;

namespace DaruffGen.Generator.Tests;

/// <summary>
/// To try more programs, or others, and see the counts:
/// <code>
/// DARUFF_PROGRAMS=10000 DARUFF_SEED=7 dotnet test tests/Generator.Tests -c Release --filter Differential -l "console;verbosity=detailed"
/// </code>
/// </summary>
public class DifferentialTests(ITestOutputHelper output)
{
    private const int BatchSize = 50, BatchesPerForced = 6, ProgramsPerSeed = 1_000_000, Shown = 5;

    [Fact]
    public void RandomProgramsAgreeWithThePlainMethodAndWithAnotherTaylorArithmetic()
    {
        int count = Setting("DARUFF_PROGRAMS", 300);
        Outcome[] outcomes = JudgeAll(Setting("DARUFF_SEED", 1) * ProgramsPerSeed, count);

        ILookup<Verdict, Outcome> found = outcomes.OrderBy(outcome => outcome.Program.Size).ToLookup(outcome => outcome.Verdict);
        int Count(Verdict verdict) => found[verdict].Count();
        string counts = $"{count} programs: {Count(Verdict.Unrolled)} unrolled, {Count(Verdict.Routine)} routines, "
            + $"{Count(Verdict.Refused)} refused, {Count(Verdict.Repeated)} upset by a second run, {Count(Verdict.Wrong)} wrong";
        output.WriteLine(string.Join('\n', found[Verdict.Refused].Take(Shown).Concat(found[Verdict.Repeated].Take(Shown))));
        output.WriteLine(string.Join('\n', found[Verdict.Wrong].Take(Shown).Select(Reduce)));
        output.WriteLine(counts);

        Assert.True(Count(Verdict.Wrong) == 0, counts);
        Assert.True(Count(Verdict.Refused) <= 1 + count / 25, $"Too many are refused. {counts}");
        Assert.True(Count(Verdict.Repeated) <= 1 + count / 100, $"Too many are run again. {counts}");
        int rarer = Math.Min(Count(Verdict.Unrolled), Count(Verdict.Routine));
        Assert.True(count < BatchSize || rarer > count / 5, $"A back end is seldom tried. {counts}");
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static Outcome[] JudgeAll(int firstSeed, int count)
    {
        var outcomes = new ConcurrentBag<Outcome[]>();
        var batches = Partitioner.Create(Enumerable.Range(firstSeed, count).Chunk(BatchSize), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(batches, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, (seeds, _, index) =>
            outcomes.Add(new Batch([.. seeds.Select(ProgramWriter.Write)], forcesRoutines: index % BatchesPerForced == 1).Judge()));
        return [.. outcomes.SelectMany(batch => batch).OrderBy(outcome => outcome.Program.Seed)];
    }

    // Drops statements for as long as the program stays wrong.
    private static Outcome Reduce(Outcome wrong)
    {
        Outcome[] smaller = new Batch([.. wrong.Program.Smaller()], wrong.IsForced).Judge();
        Outcome next = smaller.Where(outcome => outcome.Verdict == Verdict.Wrong).MinBy(outcome => outcome.Program.Size);
        return next is null ? wrong : Reduce(next);
    }
}
