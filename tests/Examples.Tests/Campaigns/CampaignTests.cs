namespace DaruffGen.Examples.Tests;

public sealed class CampaignTests : IDisposable
{
    private static readonly string[] Small = ["montecarlo", "--runs", "3", "--particles", "100"];

    private readonly Sandbox sandbox = new();

    private string[] RunFiles => Directory.Exists(Path.Combine(sandbox.Out, "runs"))
        ? [.. Directory.GetFiles(sandbox.Out, "run-*.json", SearchOption.AllDirectories).Order(StringComparer.Ordinal)]
        : [];

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void MergedShardsAreExactlyTheUnshardedRun()
    {
        sandbox.Succeed([.. Small, "--out", sandbox.PathOf("whole")]);

        // There are more shards than runs, so one is empty.
        sandbox.Succeed("merge", MakeShard("4/4", "d"), MakeShard("2/4", "b"), MakeShard("1/4", "a"), MakeShard("3/4", "c"));

        Assert.Equal(["time", "rmse_q", "rmse_w", "rmse_b", "nees"], sandbox.Table("rmse.csv").Keys);
        Assert.Equal(60, sandbox.Table("rmse.csv")["nees"].Length);
        Assert.All(Directory.GetFiles(sandbox.PathOf("whole")), file => Assert.Equal(File.ReadAllBytes(file), File.ReadAllBytes(Path.Combine(sandbox.Out, Path.GetFileName(file)))));
    }

    [Fact]
    public void TheShardsOfTheFirstReleaseMergeAsTheyDidThen()
    {
        string stored = Path.Combine(AppContext.BaseDirectory, "stored", "1.0.0");
        sandbox.Succeed("merge", stored);
        Assert.Equal(File.ReadAllText(Path.Combine(stored, "merged-rmse.csv")), sandbox.Text("rmse.csv"));
    }

    [Fact]
    public void MergeNamesEveryShardThatIsWrong()
    {
        string message = sandbox.Fail("merge", MakeShard("1/3", "a"), MakeShard("1/3", "b"), MakeShard("3/3", "c", "--seed", "2"));

        Assert.Contains("shard 1/3 is repeated", message, StringComparison.Ordinal);
        Assert.Contains("shard 2/3 is missing", message, StringComparison.Ordinal);
        Assert.Matches("shard 3/3 in .* other settings .*seed 2", message);
        Assert.Empty(Directory.GetFileSystemEntries(sandbox.Out));
    }

    [Fact]
    public void MergeRefusesAShardThatIsCutShort()
    {
        string file = Path.Combine(MakeShard("1/1", "out"), "shard-1-of-1.jsonl");
        File.WriteAllText(file, File.ReadAllText(file)[..^100]);
        Assert.Contains("shard 1/1 is damaged: run 2", sandbox.Fail("merge"), StringComparison.Ordinal);

        File.WriteAllText(file, "{}");
        Assert.Contains("this is not a shard", sandbox.Fail("merge"), StringComparison.Ordinal);
    }

    [Fact]
    public void ARestartSkipsFinishedRunsAndRepeatsDamagedOnes()
    {
        MakeShard("1/1", "out");
        string expected = sandbox.Text("shard-1-of-1.jsonl");
        string[] files = RunFiles;
        File.SetLastWriteTimeUtc(files[0], DateTime.UnixEpoch);
        File.WriteAllText(files[1], File.ReadAllText(files[1])[..500]);
        File.Delete(files[2]);

        MakeShard("1/1", "out");
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(files[0]));
        Assert.Equal(expected, sandbox.Text("shard-1-of-1.jsonl"));

        MakeShard("1/1", "out", "--prior-scale", "2");
        Assert.Equal(6, RunFiles.Length);
    }

    [Fact]
    public async Task AnInterruptedCampaignKeepsItsFinishedRuns()
    {
        using var interrupt = new CancellationTokenSource();
        Task<Outcome> campaign = Task.Run(() => sandbox.Run(["montecarlo", "--runs", "10000", "--particles", "100"], interrupt.Token));
        while (!campaign.IsCompleted && RunFiles.Length < 2)
        {
            await Task.Delay(10);
        }

        await interrupt.CancelAsync();
        Assert.Equal(130, (await campaign).ExitCode);
        Assert.InRange(RunFiles.Length, 2, 9999);
        Assert.All(RunFiles, file => Assert.Equal(60, RunStore.Parse<RunRecord>(File.ReadAllText(file)).Nees.Length));
        Assert.Empty(Directory.GetFiles(sandbox.Out));
    }

    [Fact]
    public void AFailedRunIsCountedAndLeftOutOfTheStatistics()
    {
        static RunRecord Constant(int index, double error)
        {
            double[][] Rows(double value) => [.. Enumerable.Repeat(Enumerable.Repeat(value, 10).ToArray(), 60)];
            return new RunRecord(index, Rows(error), Rows(1), [.. Enumerable.Repeat(error, 60)]);
        }

        var result = new CampaignResult(new Campaign(new AttitudeSettings(FilterKind.Da, false), 1, 3), [Constant(0, 1), new RunRecord(1, [], [], [], "diverged"), Constant(2, 7)]);

        Assert.Equal((1, "diverged"), (result.Failed, result.FirstFailure));
        Assert.Equal(Math.Sqrt(4 * (1 + 49) / 2.0), result.Rmse(AttitudeCase.Groups[0])[0]);
        Assert.Equal((4, 0.5), (result.Nees[0], result.Consistency.Within3Sigma));
    }

    private string MakeShard(string shard, string folder, params string[] flags)
    {
        sandbox.Succeed([.. Small, "--shard", shard, "--out", sandbox.PathOf(folder), .. flags]);
        return sandbox.PathOf(folder);
    }
}
