using System.CommandLine;

namespace DaruffGen.Examples;

internal sealed class OrbitCommand : ComparisonCommand
{
    private readonly Option<int> runs;
    private readonly Option<double> priorScale;
    private readonly Option<int> order;

    public OrbitCommand()
        : base("orbit", "Simulated orbit determination from a wide prior and a few radar passes.", Diffusion.Random)
    {
        runs = Declare(Flags.Integer("--runs", "Number of simulated orbits.", 100, 1, 100_000));
        priorScale = Declare(Flags.Positive("--prior-scale", "Multiplies the σ of the prior.", 1));
        order = Declare(Flags.Integer("--order", "Order of DARUFF's maps.", 3, 1, 3));
    }

    protected override void Run(ParseResult arguments, RunContext context, Contenders contenders)
    {
        var scenario = new OrbitScenario(arguments.GetValue(priorScale));
        FilterOptions options = contenders.Options with { Order = arguments.GetValue(order) };
        var errors = new (OrbitError[] Daruff, OrbitError[] Ekf)[arguments.GetValue(runs)];
        context.ForEach("orbit", [.. Enumerable.Range(0, errors.Length)], run =>
        {
            var noise = new Noise(context.Seed, run);
            OrbitLook[] looks = scenario.Simulate(noise);
            var filters = new Contenders(options with { Seed = noise.NextSeed() });
            errors[run] = (scenario.Follow(filters.Daruff, looks), scenario.Follow(filters.Ekf, looks));
        });

        double[] times = OrbitScenario.Times;
        OrbitScore[] daruff = [.. times.Select((_, look) => OrbitScore.Of([.. errors.Select(run => run.Daruff[look])]))];
        OrbitScore[] ekf = [.. times.Select((_, look) => OrbitScore.Of([.. errors.Select(run => run.Ekf[look])]))];
        CsvWriter table = context.Output.Csv("consistency.csv", ["time", .. OrbitScore.Columns(""), .. OrbitScore.Columns("ekf_")]);
        foreach ((int look, double time) in times.Index())
        {
            table.Numbers(time).Numbers(daruff[look].Cells()).Row(ekf[look].Cells());
        }

        double integrated = errors.SelectMany(run => run.Daruff).Average(error => error.Integrated);
        context.Output.Json(
            "summary.json",
            new { Runs = errors.Length, scenario.PriorScale, options.Order, options.Particles, Integrated = integrated, Daruff = daruff[^1], Ekf = ekf[^1] });
        for (int look = OrbitScenario.LooksPerPass - 1; look < times.Length; look += OrbitScenario.LooksPerPass)
        {
            Report(context, $"After the pass at {times[look] / 3600:F1} h", daruff[look], ekf[look]);
        }

        context.Print("Guard", $"{100 * integrated:F1}% of the particles' moves were integrated instead of mapped");
        Plot(daruff, ekf).Save(context.Output);
    }

    private static void Report(RunContext context, string title, OrbitScore daruff, OrbitScore ekf)
    {
        static string Nees(OrbitScore score) => score.MeanNees < 1e4 ? $"{score.MeanNees:F2}" : $"{score.MeanNees:0.0e0}";
        Compare(context, title, "DARUFF", "EKF");
        Compare(context, "  mean NEES (6 is right)", Nees(daruff), Nees(ekf));
        Compare(context, "  runs within 99% bound", $"{100 * daruff.Consistent:F0}%", $"{100 * ekf.Consistent:F0}%");
        Compare(context, "  position RMSE (m)", $"{daruff.Rmse:F1}", $"{ekf.Rmse:F1}");
        if (daruff.Diverged + ekf.Diverged > 0)
        {
            Compare(context, "  runs that diverged", $"{daruff.Diverged}", $"{ekf.Diverged}");
        }
    }

    private static Figure Plot(OrbitScore[] daruff, OrbitScore[] ekf)
    {
        const string Axis = "look (three to a pass)";
        static IEnumerable<(double, double)> Curve(OrbitScore[] scores, Func<OrbitScore, double> value) => scores.Select((score, look) => (look + 1.0, value(score)));
        Panel Both(Panel panel, Func<OrbitScore, double> value) =>
            panel.Add("DARUFF", Mark.LineAndDots, Ink.Blue, Curve(daruff, value)).Add("EKF", Mark.LineAndDots, Ink.Orange, Curve(ekf, value));

        return new Figure(
            "orbit",
            3,
            Both(new("Consistency", Axis, "mean NEES") { LogY = true }, score => score.MeanNees).Dashed("right", Ink.Black, Curve(ekf, _ => OrbitModel.States)),
            Both(new("Runs within the 99% bound", Axis, "share (%)") { YRange = (-3, 103) }, score => 100 * score.Consistent),
            Both(new("Position error", Axis, "RMSE (m)") { LogY = true }, score => score.Rmse)
                .Dashed("DARUFF's σ", Ink.Blue, Curve(daruff, score => score.Sigma))
                .Dashed("EKF's σ", Ink.Orange, Curve(ekf, score => score.Sigma)));
    }
}
