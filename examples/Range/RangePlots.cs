namespace DaruffGen.Examples;

internal static class RangePlots
{
    private const int MostDots = 1000;
    private const int Paths = 40;
    private const int PathPoints = 20;
    private const int CirclePoints = 120;
    private const double FirstPseudoTime = 2e-4;
    private const string XLabel = "x (units of the range)";
    private const string YLabel = "y (units of the range)";

    /// <summary>Both flows side by side, from the prior to the posterior.</summary>
    public static Figure Flows(string name, RangeFlow flow, RangeResult ode, RangeResult da) =>
        new(name, 2, Flow("ODE flow", flow, ode, polynomial: false), Flow($"DA flow, order {flow.Order}", flow, da, polynomial: true)) { PanelSize = (620, 560) };

    /// <summary>Both flows, and below them the DA flow's ensemble beside the corrected one, close up.</summary>
    public static Figure WithCorrection(string name, RangeFlow flow, RangeResult ode, RangeResult da, RangeResult corrected)
    {
        static Panel Near(string title) => new(title, XLabel, YLabel) { EqualScales = true, XRange = (-1.7, 0.7), YRange = (-1.1, 1.4) };

        Panel[] panels =
        [
            Flow("ODE flow", flow, ode, polynomial: false),
            Flow($"DA flow, order {flow.Order}", flow, da, polynomial: true),
            WithPosterior(Near("DA flow, close up"), da),
            WithPosterior(Near("Corrected, close up"), corrected, "corrected particles"),
        ];
        return new Figure(name, 2, panels) { PanelSize = (620, 520) };
    }

    /// <summary>The flowed particles over the true posterior, close up.</summary>
    public static Panel CloseUp(string title, RangeResult result) =>
        WithPosterior(new Panel(title, XLabel, YLabel) { EqualScales = true, XRange = (-1.7, 0.3), YRange = (-1, 1.4) }, result);

    private static Panel Flow(string title, RangeFlow flow, RangeResult result, bool polynomial)
    {
        var panel = new Panel(title, XLabel, YLabel) { EqualScales = true, XRange = (-7, 1.5), YRange = (-3.3, 3.3) };
        panel.Dots("prior particles", Ink.Sky, flow.Prior.Take(MostDots));

        // The diffusion is one draw added at the end, so only the drift has a path.
        RangeFlow shown = flow with { Prior = [.. flow.Prior.Take(MostDots)], Diffusion = false };
        RangeResult[] stages = [.. Enumerable.Range(0, PathPoints + 1).Select(k => shown.Run(polynomial, Math.Pow(FirstPseudoTime, 1 - ((double)k / PathPoints))))];
        for (int i = 0; i < Math.Min(Paths, flow.Prior.Length); i++)
        {
            panel.Add("drift paths", Mark.Faint, Ink.Black, [flow.Prior[i], .. stages.Select(stage => stage.Particles[i])]);
        }

        for (int sigmas = 1; sigmas <= 3; sigmas++)
        {
            panel.Line("prior, 1 to 3σ", Ink.Blue, Circle(sigmas).Select(point => RangeCase.PriorPoint(point.X, point.Y)));
        }

        panel.Dashed("likelihood, ±3σ", Ink.Green, Circle(RangeCase.Range - (3 * RangeCase.Sigma)));
        panel.Dashed("likelihood, ±3σ", Ink.Green, Circle(RangeCase.Range + (3 * RangeCase.Sigma)));
        return WithPosterior(panel, result);
    }

    private static Panel WithPosterior(Panel panel, RangeResult result, string label = "flowed particles") => Enumerable.Range(1, 3)
        .Aggregate(panel, (drawn, sigmas) => drawn.Line("true posterior", Ink.Red, TruePosterior.Contour(sigmas)))
        .Dots(label, Ink.Black, result.Particles.Take(MostDots));

    private static IEnumerable<(double X, double Y)> Circle(double radius) =>
        Enumerable.Range(0, CirclePoints + 1).Select(k => Math.Tau * k / CirclePoints).Select(angle => (radius * Math.Cos(angle), radius * Math.Sin(angle)));
}
