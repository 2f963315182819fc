namespace DaruffGen.Examples;

internal sealed record Contender(string Name, Ink Ink, CampaignResult Result, Mark Mark = Mark.Line);

internal static class CampaignPlots
{
    private const string Time = "time (s)";

    // The errors of the first steps would flatten the rest of the picture.
    private const int SettlingSteps = 4;

    /// <summary>Every run's error in each state of a group, between the filter's 3σ bounds.</summary>
    public static Figure Errors(CampaignResult result, StateGroup group) =>
        new($"errors-{group.Symbol}", group.Count == 4 ? 2 : 3, [.. group.States.Select(state => Errors(result, state, group.Unit))]);

    public static IEnumerable<Panel> Rmse(params Contender[] contenders) => AttitudeCase.Groups.Select(group => contenders.Aggregate(
        new Panel($"{group.Title} RMSE", Time, $"RMSE ({group.Unit})") { LogY = true },
        (panel, contender) => panel.Add(contender.Name, contender.Mark, contender.Ink, OverTime(contender.Result.Rmse(group)))));

    /// <summary>RMSE beside the Cramér-Rao bound, and NEES beside its ideal.</summary>
    public static Figure AgainstBound(string name, double[][] bound, params Contender[] contenders) => new(name, 2, [
        .. Rmse(contenders).Zip(AttitudeCase.Groups, (panel, group) => panel.Dashed("Cramér-Rao bound", Ink.Black, OverTime(CampaignResult.RootSum(bound, group)))),
        contenders
            .Aggregate(new Panel("Mean NEES", Time, "NEES (unitless)") { LogY = true }, (panel, contender) => panel.Line(contender.Name, contender.Ink, OverTime(contender.Result.Nees)))
            .Dashed("consistent filter", Ink.Black, OverTime(bound.Select(_ => (double)AttitudeCase.States)))]);

    private static Panel Errors(CampaignResult result, int state, string unit)
    {
        double[] bound = [.. result.Sigma(state).Select(sigma => 3 * sigma)];
        double[][] errors = [.. result.Plotted.Select(run => run.Errors.Select(error => error[state]).ToArray())];
        double reach = 1.1 * errors.Append(bound).Max(curve => curve.Skip(SettlingSteps).Max(Math.Abs));
        return errors
            .Aggregate(
                new Panel($"Error in {AttitudeCase.StateNames[state]}", Time, $"truth − estimate ({unit})") { YRange = (-reach, reach) },
                (panel, run) => panel.Add("runs", Mark.Faint, Ink.Grey, OverTime(run)))
            .Bounds("±3σ of the filter", Ink.Red, OverTime(bound));
    }

    private static IEnumerable<(double X, double Y)> OverTime(IEnumerable<double> values) => values.Select((value, step) => (AttitudeCase.TimeOf(step), value));
}
