namespace DaruffGen.Examples;

/// <summary>The files of a whole campaign. They hold no timing, so a merge gives the same bytes as an unsharded run.</summary>
internal static class CampaignOutput
{
    public static void Write(CampaignResult result, RunContext context)
    {
        StateGroup[] groups = AttitudeCase.Groups;
        double[][] rmse = [.. groups.Select(result.Rmse)];
        double[][] bound = AttitudeCase.CramerRaoVariances(result.Campaign.Settings.PriorScale);
        CsvWriter table = context.Output.Csv("rmse.csv", "time", "rmse_q", "rmse_w", "rmse_b", "nees");
        foreach ((int step, double nees) in result.Nees.Index())
        {
            table.Row(AttitudeCase.TimeOf(step), rmse[0][step], rmse[1][step], rmse[2][step], nees);
        }

        CampaignPlots.AgainstBound("rmse", bound, new Contender("filter", Ink.Blue, result)).Save(context.Output);
        foreach (StateGroup group in groups)
        {
            CampaignPlots.Errors(result, group).Save(context.Output);
        }

        var summary = new
        {
            result.Campaign.Settings,
            result.Campaign.Seed,
            result.Campaign.Runs,
            result.Failed,
            result.Consistency.MeanNees,
            result.Consistency.Within3Sigma,
            FinalNees = result.Nees[^1],
            FinalRmse = groups.ToDictionary(group => group.Symbol, group => result.Rmse(group)[^1]),
            FinalBound = groups.ToDictionary(group => group.Symbol, group => CampaignResult.RootSum(bound, group)[^1]),
        };

        context.Output.Json("summary.json", summary);
        context.Print("campaign", result.Campaign.ToString());
        context.Print("RMSE at 120 s", Describe(summary.FinalRmse));
        context.Print("Cramer-Rao bound", Describe(summary.FinalBound));
        result.Consistency.Print(context);
        if (result.Failed > 0)
        {
            context.Output.Warn($"the filter failed in {result.Failed} of {result.Campaign.Runs} runs, which the statistics leave out; {result.FirstFailure}");
        }
    }

    private static string Describe(Dictionary<string, double> byGroup) => $"q {byGroup["q"]:0.00e0}, rate {byGroup["w"]:0.00e0} rad/s, bias {byGroup["b"]:0.00e0} rad/s";
}
