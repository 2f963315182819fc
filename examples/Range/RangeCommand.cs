using System.CommandLine;

namespace DaruffGen.Examples;

internal sealed class RangeCommand : ExampleCommand
{
    private readonly Option<bool> paper;
    private readonly Option<bool> noDiffusion;
    private readonly Option<int> order;
    private readonly Option<string> prior;

    public RangeCommand()
        : base("range", "Move one ensemble through the paper's range update by the ODE flow, the DA flow and the corrected filter.")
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
        context.Cancellation.ThrowIfCancellationRequested();
        RangeResult corrected = flow.RunCorrected();
        if (corrected.Exhausted)
        {
            context.Output.Warn("these particles cannot represent the posterior, so the corrected ensemble is not to be trusted.");
        }

        WriteParticles(context.Output, flow.Prior, ode.Particles, da.Particles, corrected.Particles);
        RangePlots.WithCorrection("range", flow, ode, da, corrected).Save(context.Output);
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
            Corrected = RangeMoments.Of(corrected),
            corrected.Exhausted,
            TruePosterior = TruePosterior.Moments,
        };

        context.Output.Json("summary.json", summary);
        context.Print("flow", $"order {flow.Order}, {summary.Particles} particles, {(diffusion ? "with diffusion" : "drift only")}");
        context.Print("guard", asPaper ? "off" : $"integrated {summary.Integrated} particles directly");
        context.Print("distance from DA to ODE", $"median {summary.MedianDistance:0.0e0}, largest {summary.LargestDistance:0.0e0}");
        context.Print("ODE flow", Describe(summary.Ode));
        context.Print("DA flow", Describe(summary.Da));
        context.Print("corrected", Describe(summary.Corrected));
        context.Print("true posterior", Describe(summary.TruePosterior));
    }

    private static string Describe(RangeMoments m) =>
        $"mean ({m.MeanX:F3}, {m.MeanY:F3}), variances ({m.VarianceX:F4}, {m.VarianceY:F4}), radial sigma {m.RadialSigma:F3}";

    private static void WriteParticles(OutputFolder output, params (double X, double Y)[][] ensembles)
    {
        CsvWriter table = output.Csv("particles.csv", "prior_x", "prior_y", "ode_x", "ode_y", "da_x", "da_y", "corrected_x", "corrected_y");
        for (int particle = 0; particle < ensembles[0].Length; particle++)
        {
            foreach ((double X, double Y)[] ensemble in ensembles)
            {
                table.Numbers(ensemble[particle].X, ensemble[particle].Y);
            }

            table.EndRow();
        }
    }
}
