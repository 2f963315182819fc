namespace DaruffGen.Examples;

/// <summary>Results 5, 6 and 8: the accuracy of the attitude filter.</summary>
internal sealed class AttitudeFindings
{
    private static readonly StateGroup[] Groups = AttitudeCase.Groups;

    private readonly RunContext context;
    private readonly Effort effort;
    private readonly CampaignResult standard;
    private readonly CampaignResult paper;

    public AttitudeFindings(RunContext context, Effort effort)
    {
        (this.context, this.effort) = (context, effort);
        standard = Run(FilterKind.Da, asPaper: false, effort.Runs);
        paper = Run(FilterKind.Da, asPaper: true, effort.PaperRuns);
    }

    public Finding Errors()
    {
        static Claim Judge(string filter, CampaignResult result) => new(
            $"The errors stay within the filter's 3σ bounds ({filter}).",
            $"{100 * result.Consistency.Within3Sigma:F1}% of the errors in {result.Finished} runs are within 3σ{Failures(result)}.",
            "at least 98.5%, and no run fails",
            result.Consistency.Within3Sigma >= 0.985 && result.Failed == 0);

        return new Finding(
            "Attitude: errors and their 3σ bounds",
            $"{effort.Runs} runs of 120 s with {AttitudeCase.PaperParticles} particles at order 2. The plots show the default filter, and cut off its first, large errors; result 8 shows how the paper preset differs.",
            [Judge("default filter", standard), Judge("paper preset, our prior", paper)],
            [.. Groups.Select(group => CampaignPlots.Errors(standard, group))]);
    }

    public Finding AgainstOde()
    {
        List<Claim> claims = [];
        List<Panel> panels = [];
        foreach ((bool asPaper, string mode) in new[] { (true, "paper preset"), (false, "default") })
        {
            CampaignResult da = Run(FilterKind.Da, asPaper, effort.OdeRuns);
            CampaignResult ode = Run(FilterKind.Par, asPaper, effort.OdeRuns);
            double[] gaps = [.. Groups.Select(group => (da.Rmse(group).Average() / ode.Rmse(group).Average()) - 1)];
            claims.Add(new Claim(
                $"The RMSE curves of DA and ODE overlap ({mode}).",
                $"On time average DA differs from ODE by {Percentages(gaps)}{Failures(da)}{Failures(ode)}.",
                "within 5%",
                gaps.All(gap => Math.Abs(gap) <= 0.05)));
            panels.AddRange(CampaignPlots.Rmse(new Contender($"ODE, {mode}", Ink.Blue, ode), new Contender($"DA, {mode}", Ink.Orange, da, Mark.Dashed)));
        }

        return new Finding(
            "Attitude: RMSE of DA and ODE",
            $"{effort.OdeRuns} runs, in which both filters get the same truth, guess, particles and measurements. The ODE filter runs in its vectorised form, which solves the same equations as the plain one.",
            [.. claims],
            [new Figure("rmse-da-ode", 3, panels)]);
    }

    public Finding AgainstBound()
    {
        double[][] variances = AttitudeCase.CramerRaoVariances(priorScale: 1);
        double[] bound = [.. Groups.Select(group => CampaignResult.RootSum(variances, group)[^1])];
        double[] gaps = [.. Groups.Select((group, i) => (standard.Rmse(group)[^1] / bound[i]) - 1)];
        static string[] Cells(string name, CampaignResult result) =>
            [name, $"{result.Finished}", .. Groups.Select(group => $"{result.Rmse(group)[^1]:0.00e0}"), $"{result.Nees[^1]:F1}", $"{result.Consistency.MeanNees:F1}", $"{100 * result.Consistency.Within3Sigma:F1}%"];

        return new Finding(
            "Attitude: the paper preset, the default and the Cramér-Rao bound",
            "Drift alone is overconfident under our prior: each update shrinks the ensemble more than the measurement justifies, until the filter stops listening. "
                + "The paper does not give its own prior, so this says nothing against its figures. Ours has σ = 0.05 for each quaternion entry, 1°/s for the rate and 0.5°/s for the bias.",
            [
                new Claim("The default filter is about as accurate as any can be.", $"At 120 s its RMSE differs from the bound by {Percentages(gaps)}.", "within 15%", gaps.All(gap => Math.Abs(gap) <= 0.15)),
                new Claim("The default filter knows how wrong it is.", $"Mean NEES {standard.Consistency.MeanNees:F1}, where 10 is right.", "between 8 and 13", standard.Consistency.MeanNees is >= 8 and <= 13),
                new Claim("Drift alone is overconfident under our prior.", $"The paper preset's NEES at 120 s is {paper.Nees[^1]:F0}.", "above 13", paper.Nees[^1] > 13),
            ],
            [CampaignPlots.AgainstBound("rmse-bound", variances, new Contender("paper preset", Ink.Orange, paper), new Contender("default", Ink.Blue, standard))],
            new Table(
                ["", "runs", "RMSE q at 120 s", "RMSE ω (rad/s)", "RMSE b (rad/s)", "NEES at 120 s", "mean NEES", "within 3σ"],
                [Cells("paper preset", paper), Cells("default", standard), ["Cramér-Rao bound", "", .. bound.Select(value => $"{value:0.00e0}"), "", "", ""]]))
        {
            BeyondPaper = true,
        };
    }

    private static string Percentages(double[] gaps) => $"{Percentage(gaps[0])} (q), {Percentage(gaps[1])} (ω) and {Percentage(gaps[2])} (b)";

    private static string Percentage(double gap) => $"{(gap < 0 ? '−' : '+')}{100 * Math.Abs(gap):F2}%";

    private static string Failures(CampaignResult result) => result.Failed == 0 ? "" : $"; left out are {result.Failed} runs in which the filter ({result.Campaign.Settings}) failed";

    private CampaignResult Run(FilterKind filter, bool asPaper, int runs)
    {
        var campaign = new Campaign(new AttitudeSettings(filter, asPaper), context.Seed, runs);
        return new CampaignResult(campaign, new RunStore(campaign, context).Complete(Shard.Whole));
    }
}
