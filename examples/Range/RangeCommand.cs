using System.CommandLine;

namespace DaruffGen.Examples;

internal sealed class RangeCommand : ExampleCommand
{
    private readonly Option<bool> paper;
    private readonly Option<bool> noDiffusion;
    private readonly Option<int> order;
    private readonly Option<string> prior;

    public RangeCommand()
        : base("range", "Move one ensemble through the paper's range update by the ODE flow and by the DA flow.")
    {
        paper = Declare(Flags.Switch("--paper", "Drift only, with the guard off."));
        noDiffusion = Declare(Flags.Switch("--no-diffusion", "Drift only, with the guard on."));
        order = Declare(Flags.Integer("--order", "Order of the DA flow.", RangeCase.MaxOrder, 1, RangeCase.MaxOrder));
        prior = Declare(PriorFlag());
    }

    public static Option<string> PriorFlag() => Flags.Path("--prior", "The range example's particles, in columns prior_x and prior_y. Without it 1,000 are drawn.", "FILE");

    protected override void Run(ParseResult arguments, RunContext context)
    {
        bool asPaper = arguments.GetValue(paper), diffusion = !asPaper && !arguments.GetValue(noDiffusion);
        var flow = new RangeFlow(RangeCase.Prior(arguments.GetValue(prior), context.Seed), asPaper, diffusion, context.Seed) { Order = arguments.GetValue(order) };
        RangeResult ode = flow.Run(polynomial: false);
        context.Cancellation.ThrowIfCancellationRequested();
        RangeResult da = flow.Run(polynomial: true);

        CsvWriter table = context.Output.Csv("particles.csv", "prior_x", "prior_y", "ode_x", "ode_y", "da_x", "da_y");
        foreach (var (start, byOde, byDa) in flow.Prior.Zip(ode.Particles, da.Particles))
        {
            table.Row(start.X, start.Y, byOde.X, byOde.Y, byDa.X, byDa.Y);
        }

        RangePlots.Flows("range", flow, ode, da).Save(context.Output);
        double[] distances = da.DistancesTo(ode);
        var summary = new
        {
            flow.Paper,
            flow.Diffusion,
            flow.Order,
            Particles = flow.Prior.Length,
            context.Seed,
            MedianDistance = Statistics.Median(distances),
            LargestDistance = distances.Max(),
            da.Guard.Integrated,
            Ode = RangeMoments.Of(ode),
            Da = RangeMoments.Of(da),
            TruePosterior = TruePosterior.Moments,
        };

        context.Output.Json("summary.json", summary);
        context.Print("flow", $"order {flow.Order}, {summary.Particles} particles, {(diffusion ? "with diffusion" : "drift only")}");
        context.Print("guard", asPaper ? "off" : $"integrated {summary.Integrated} particles directly");
        context.Print("distance from DA to ODE", $"median {summary.MedianDistance:0.0e0}, largest {summary.LargestDistance:0.0e0}");
        foreach ((string name, RangeMoments m) in new[] { ("ODE flow", summary.Ode), ("DA flow", summary.Da), ("true posterior", summary.TruePosterior) })
        {
            context.Print(name, $"mean ({m.MeanX:F3}, {m.MeanY:F3}), variances ({m.VarianceX:F4}, {m.VarianceY:F4}), radial sigma {m.RadialSigma:F3}");
        }
    }
}
