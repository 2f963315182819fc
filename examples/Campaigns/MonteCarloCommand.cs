using System.CommandLine;

namespace DaruffGen.Examples;

internal sealed class MonteCarloCommand : ExampleCommand
{
    private readonly Option<int> runs;
    private readonly Option<Shard?> shard;
    private readonly AttitudeFlags flags;

    public MonteCarloCommand()
        : base("montecarlo", "Repeat the attitude simulation and measure RMSE and NEES. A restart skips the runs that have finished.")
    {
        runs = Declare(Flags.Integer("--runs", "Runs in the whole campaign.", 100, 1, Campaign.MaxRuns));
        flags = new AttitudeFlags(this);
        shard = Declare(Flags.Checked(
            "--shard",
            "Make only part I of N, counted from 1, for merge to join.",
            "I/N",
            $"I/N with I from 1 to N and N at most {Shard.MaxCount}, such as 2/4",
            text => Shard.Parse(text) is Shard part ? (true, part) : (false, (Shard?)null)));
    }

    protected override void Run(ParseResult arguments, RunContext context)
    {
        var campaign = new Campaign(flags.Read(arguments), context.Seed, arguments.GetValue(runs));
        var store = new RunStore(campaign, context);
        if (arguments.GetValue(shard) is Shard part)
        {
            ShardFile.Write(context.Output, campaign, part, store.Complete(part));
            context.Print($"shard {part}", $"{part.Indices(campaign.Runs).Length} runs of: {campaign}");
        }
        else
        {
            CampaignOutput.Write(new CampaignResult(campaign, store.Complete(Shard.Whole)), context);
        }
    }
}
