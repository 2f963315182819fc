namespace DaruffGen.Examples;

/// <summary>A row of panels for each static case: the truth, then each filter over it, with its score below.</summary>
internal static class StaticPlots
{
    private const string TruthName = "truth";
    private const int CirclePoints = 360;
    private const int Bins = 60;

    // The view holds all but these shares of the points at either end, with a margin.
    private const double TruthCropped = 0.002;
    private const double FilterCropped = 0.06;
    private const double Margin = 0.15;

    private static int Columns => 1 + Method.All.Count;

    /// <summary>The cases of two states, as points.</summary>
    public static Figure Planes(IEnumerable<StaticComparison> comparisons) =>
        new("gallery", Columns, [.. comparisons.Where(row => row.Case.States == 2).SelectMany(PlaneRow)]) { PanelSize = (300, 270) };

    /// <summary>The cases of one state, as histograms.</summary>
    public static Figure Lines(IEnumerable<StaticComparison> comparisons) =>
        new("densities", Columns, [.. comparisons.Where(row => row.Case.States == 1).SelectMany(LineRow)]) { PanelSize = (320, 270) };

    private static IEnumerable<Panel> PlaneRow(StaticComparison row)
    {
        Panel Frame(string name, string caption)
        {
            var panel = new Panel($"{row.Case.Name}: {name}", caption, "")
            {
                XRange = View(row, state: 0),
                YRange = View(row, state: 1),
                EqualScales = true,
                Legend = false,
                Bare = true,
            };
            return WithRanges(panel, row.Case);
        }

        yield return Frame(TruthName, "by quadrature; grey in the others").Dots(TruthName, Ink.Black, Points(row.Truth));
        foreach ((Method method, StaticScore score, Belief? shown) in row.Entries)
        {
            yield return Frame(method.Name, Caption(score))
                .Dots(TruthName, Ink.Silver, Points(row.Truth))
                .Dots(method.Name, method.Ink, shown is null ? [] : Points(shown));
        }
    }

    private static IEnumerable<Panel> LineRow(StaticComparison row)
    {
        (double Low, double High) view = View(row, state: 0);
        Panel Frame(string name, string caption) => new($"{row.Case.Name}: {name}", caption, "density") { XRange = view, Legend = false };

        yield return Frame(TruthName, "by quadrature").Line(TruthName, Ink.Black, Histogram(row.Truth, view));
        foreach ((Method method, StaticScore score, Belief? shown) in row.Entries)
        {
            yield return Frame(method.Name, Caption(score))
                .Line(TruthName, Ink.Grey, Histogram(row.Truth, view))
                .Line(method.Name, method.Ink, shown is null ? [] : Histogram(shown, view));
        }
    }

    private static string Caption(StaticScore score) =>
        score.Failed > 0
            ? $"failed with {score.Failed} of {StaticComparison.Seeds} seeds"
            : $"mean off by {Digits.Of(score.MeanError)}σ, variance ×{Digits.Of(score.VarianceRatio)}";

    private static (double Low, double High) View(StaticComparison row, int state)
    {
        int Cropped(Belief belief) => (int)(belief.Count * (belief == row.Truth ? TruthCropped : FilterCropped));

        Belief[] beliefs = [row.Truth, .. row.Entries.Select(entry => entry.Shown).OfType<Belief>()];
        double low = beliefs.Min(belief => belief.Values(state).Order().ElementAt(Cropped(belief)));
        double high = beliefs.Max(belief => belief.Values(state).OrderDescending().ElementAt(Cropped(belief)));
        double margin = Margin * (high - low);
        return (low - margin, high + margin);
    }

    private static Panel WithRanges(Panel panel, StaticCase problem)
    {
        IReadOnlyList<(double X, double Y)> beacons = (problem.CreateModel() as BeaconModel)?.Beacons ?? [];
        foreach (((double x, double y), double range) in beacons.Zip(problem.Readings))
        {
            IEnumerable<double> angles = Enumerable.Range(0, CirclePoints + 1).Select(k => Math.Tau * k / CirclePoints);
            panel.Add("measured range", Mark.Faint, Ink.Black, angles.Select(a => (x + range * Math.Cos(a), y + range * Math.Sin(a))));
        }

        return panel;
    }

    private static IEnumerable<(double X, double Y)> Points(Belief belief) => belief.Values(0).Zip(belief.Values(1));

    private static IEnumerable<(double X, double Y)> Histogram(Belief belief, (double Low, double High) view)
    {
        double width = (view.High - view.Low) / Bins;
        for (int bin = 0; bin < Bins; bin++)
        {
            double left = view.Low + bin * width;
            double density = (belief.Rank(0, left + width) - belief.Rank(0, left)) / width;
            yield return (left, density);
            yield return (left + width, density);
        }
    }
}
