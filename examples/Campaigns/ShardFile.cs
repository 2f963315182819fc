using System.Text.Json;

namespace DaruffGen.Examples;

internal sealed record ShardHeader(int Version, Campaign Campaign, Shard Shard, string Build);

/// <summary>A shard's part of a campaign as JSON lines: a header, then a line for each run.</summary>
internal sealed record ShardFile(string Path, ShardHeader Header)
{
    public const string Pattern = "shard-*.jsonl";

    private const int Version = 1;

    public static void Write(OutputFolder output, Campaign campaign, Shard shard, IEnumerable<RunRecord> runs) =>
        File.WriteAllLines(
            output.Stage($"shard-{shard.Number}-of-{shard.Count}.jsonl"),
            runs.Select(run => JsonSerializer.Serialize(run, RunStore.OneLine))
                .Prepend(JsonSerializer.Serialize(new ShardHeader(Version, campaign, shard, Campaign.Build), RunStore.OneLine)));

    public static ShardFile Open(string path)
    {
        return RunStore.Parse<ShardHeader>(File.ReadLines(path).FirstOrDefault()) is { Version: Version, Campaign.Runs: > 0 and <= Campaign.MaxRuns } header && header.Shard.IsValid()
            ? new ShardFile(path, header)
            : throw new InputException($"{path}: this is not a shard from this version of montecarlo, or it is damaged.");
    }

    public IEnumerable<RunRecord> Runs()
    {
        using StreamReader lines = File.OpenText(Path);
        lines.ReadLine();
        foreach (int index in Header.Shard.Indices(Header.Campaign.Runs))
        {
            yield return RunStore.Parse<RunRecord>(lines.ReadLine()) is RunRecord run && run.IsWhole(index) ? run
                : throw new InputException($"{Path}: shard {Header.Shard} is damaged: run {index} is missing or cut short. Run that shard again.");
        }

        if (!string.IsNullOrWhiteSpace(lines.ReadLine()))
        {
            throw new InputException($"{Path}: shard {Header.Shard} goes on after its last run. Keep each shard in a file of its own.");
        }
    }
}
