using System.CommandLine;
using System.CommandLine.Parsing;

namespace DaruffGen.Examples;

internal sealed class MergeCommand : ExampleCommand
{
    private const int MostProblemsNamed = 50;

    private readonly Argument<string[]> sources = new("shards")
    {
        Description = "Shard files, or folders to search for them. Without any, the --out folder is searched.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public MergeCommand()
        : base("merge", "Join the shards of a montecarlo campaign into exactly the result of the unsharded run.", defaultFolder: "montecarlo")
    {
        Add(sources);
    }

    protected override void Run(ParseResult arguments, RunContext context)
    {
        string[] places = arguments.GetValue(sources) is { Length: > 0 } given ? given : [context.Output.Location];
        ShardFile[] files = [.. places.SelectMany(Find).Select(ShardFile.Open).OrderBy(file => file.Header.Shard.Number)];
        if (files.Length == 0)
        {
            throw new InputException($"there is no {ShardFile.Pattern} in {string.Join(", ", places)}. Shards come from montecarlo --shard I/N.");
        }

        // The settings that most shards share are taken to be the campaign's, so that the odd one out is the one named.
        (Campaign campaign, int count) = files.CountBy(file => (file.Header.Campaign, file.Header.Shard.Count)).MaxBy(group => group.Value).Key;
        if (arguments.GetResult("--seed") is OptionResult { Implicit: false })
        {
            campaign = campaign with { Seed = context.Seed };
        }

        List<string> problems = [.. Problems(files, campaign, count)];
        if (problems.Count > 0)
        {
            string more = problems.Count > MostProblemsNamed ? $"; and {problems.Count - MostProblemsNamed} more" : "";
            throw new InputException($"cannot merge the {count} shards of ({campaign}): {string.Join("; ", problems.Take(MostProblemsNamed))}{more}.");
        }

        if (files.FirstOrDefault(file => file.Header.Build != files[0].Header.Build) is ShardFile other)
        {
            context.Output.Warn($"shards {files[0].Header.Shard} and {other.Header.Shard} come from different builds; the result holds only if their code is the same.");
        }

        IEnumerable<RunRecord> runs = files.SelectMany(file => file.Runs()).Select(run =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            return run;
        });
        CampaignOutput.Write(new CampaignResult(campaign, runs), context);
    }

    private static IEnumerable<string> Find(string place) =>
        File.Exists(place) ? [place]
        : Directory.Exists(place) ? Directory.EnumerateFiles(place, ShardFile.Pattern, new EnumerationOptions { RecurseSubdirectories = true }).Order(StringComparer.Ordinal)
        : throw new InputException($"{place}: no such {(place.StartsWith('-') ? "option" : "file or folder")}.");

    private static IEnumerable<string> Problems(ShardFile[] files, Campaign campaign, int count)
    {
        foreach (ShardFile file in files.Where(file => file.Header.Campaign != campaign || file.Header.Shard.Count != count))
        {
            yield return $"shard {file.Header.Shard} in {file.Path} was made with other settings ({file.Header.Campaign}, {file.Header.Shard.Count} shards)";
        }

        ILookup<Shard, ShardFile> copies = files.ToLookup(file => file.Header.Shard);
        foreach (Shard shard in Enumerable.Range(1, count).Select(number => new Shard(number, count)))
        {
            if (!copies.Contains(shard))
            {
                yield return $"shard {shard} is missing";
            }
            else if (copies[shard].Count(file => file.Header.Campaign == campaign) > 1)
            {
                yield return $"shard {shard} is repeated, in {string.Join(" and ", copies[shard].Select(file => file.Path))}";
            }
        }
    }
}
