using System.CommandLine;

namespace DaruffGen.Examples;

internal sealed class GalleryCommand : ExampleCommand
{
    private readonly Option<int> runs;
    private readonly Option<int> reference;

    public GalleryCommand()
        : base("gallery", "Score and draw the EKF, the flow and the corrected filter on posteriors that are not Gaussian.")
    {
        runs = Declare(Flags.Integer("--runs", "Number of simulated runs of each sequence.", 12, 1, 10_000));
        reference = Declare(Flags.Integer("--reference", "Particles of the reference; 0 for each sequence's own.", 0, 0, 10_000_000));
    }

    protected override void Run(ParseResult arguments, RunContext context)
    {
        int runCount = arguments.GetValue(runs);
        int referenceSize = arguments.GetValue(reference);

        var updates = new StaticComparison[StaticCase.All.Count];
        int[] cases = [.. Enumerable.Range(0, updates.Length)];
        context.ForEach("single updates", cases, index => updates[index] = StaticComparison.Of(StaticCase.All[index], context.Seed));

        SequenceCase Sized(SequenceCase problem) => referenceSize > 0 ? problem with { ReferenceSize = referenceSize } : problem;
        SequenceComparison Compare(SequenceCase problem) => SequenceComparison.Of(Sized(problem), Method.All, runCount, context);
        SequenceComparison[] sequences = [.. SequenceCase.All.Select(Compare)];

        GalleryReport.Print(context, updates);
        GalleryReport.Print(context, sequences);
        context.Output.Json("summary.json", new
        {
            context.Seed,
            Runs = runCount,
            Updates = updates.Select(GalleryReport.Summary),
            Sequences = sequences.Select(GalleryReport.Summary),
        });

        StaticPlots.Planes(updates).Save(context.Output);
        StaticPlots.Lines(updates).Save(context.Output);
        SequencePlots.Draw(sequences).Save(context.Output);
    }
}
