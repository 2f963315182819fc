namespace DaruffGen.Examples;

/// <summary>Errors with their 3σ bounds where there is a truth; otherwise the estimates beside their σ.</summary>
internal sealed class AttitudePlot(bool simulated)
{
    private const string Time = "time (s)";

    private static readonly Ink[] Inks = [Ink.Blue, Ink.Red, Ink.Green, Ink.Purple];

    private readonly Trace[] values = [.. AttitudeCase.StateNames.Select(_ => new Trace())];
    private readonly Trace[] sigmas = [.. AttitudeCase.StateNames.Select(_ => new Trace())];

    public void Add(double time, AttitudeEstimate estimate)
    {
        for (int i = 0; i < AttitudeCase.States; i++)
        {
            values[i].Add(time, (estimate.Error ?? estimate.Mean)[i]);
            sigmas[i].Add(time, estimate.Sigma[i]);
        }
    }

    public Figure ToFigure() => new("attitude", 3, simulated ? [.. AttitudeCase.Groups.Select(Errors)] : [
        .. AttitudeCase.Groups.Select(group => Lines(new Panel(group.Title, Time, $"estimate ({group.Unit})"), group, values)),
        .. AttitudeCase.Groups.Select(group => Lines(new Panel($"{group.Title}: σ", Time, $"σ ({group.Unit})") { LogY = true }, group, sigmas))]);

    private static Panel Lines(Panel panel, StateGroup group, Trace[] traces) =>
        group.States.Aggregate(panel, (drawn, i) => drawn.Line(AttitudeCase.StateNames[i], Inks[i - group.First], traces[i].Points));

    private Panel Errors(StateGroup group)
    {
        Panel panel = Lines(new Panel($"{group.Title} error, ±3σ dashed", Time, $"truth − estimate ({group.Unit})"), group, values);
        foreach (int i in group.States)
        {
            panel.Bounds($"{AttitudeCase.StateNames[i]} 3σ", Inks[i - group.First], sigmas[i].Points.Select(point => (point.X, 3 * point.Y)), inLegend: false);
        }

        return panel;
    }
}
