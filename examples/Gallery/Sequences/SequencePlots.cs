namespace DaruffGen.Examples;

/// <summary>A column for each sequence: the error at each step, and below it the ranks of the truth.</summary>
internal static class SequencePlots
{
    public static Figure Draw(IReadOnlyList<SequenceComparison> comparisons) =>
        new("sequences", comparisons.Count, [.. comparisons.Select(Errors), .. comparisons.Select(Ranks)]) { PanelSize = (560, 360) };

    private static Panel Errors(SequenceComparison comparison)
    {
        var panel = new Panel($"{comparison.Case.Name}: error", "step", "RMSE of the position");
        foreach (SequenceEntry entry in ReferenceOnTop(comparison))
        {
            StepError[][] finished = [.. entry.Runs.OfType<StepError[]>()];
            double Rmse(int step) => Math.Sqrt(finished.Sum(run => run[step - 1].SquaredDistance) / finished.Length);

            SequenceScore score = entry.Score;
            string failures = score.Failed > 0 ? $" ({score.Failed} failed)" : "";
            string label = $"{entry.Name} {Digits.Of(score.Rmse)}{failures}";
            IEnumerable<int> steps = Enumerable.Range(1, comparison.Case.Steps);
            panel.Add(label, MarkOf(entry, comparison), entry.Ink, steps.Select(step => ((double)step, Rmse(step))));
        }

        return panel;
    }

    private static Panel Ranks(SequenceComparison comparison)
    {
        var panel = new Panel($"{comparison.Case.Name}: calibration", "rank of the truth (%); flat is right", "share of steps (%)");
        foreach (SequenceEntry entry in ReferenceOnTop(comparison))
        {
            double[] shares = entry.Score.Ranks;
            IEnumerable<(double, double)> points = shares.Select((share, bin) => (100 * (bin + 0.5) / shares.Length, 100 * share));
            panel.Add(entry.Name, MarkOf(entry, comparison), entry.Ink, points);
        }

        return panel;
    }

    private static IEnumerable<SequenceEntry> ReferenceOnTop(SequenceComparison comparison) =>
        comparison.Filters.Append(comparison.Reference);

    private static Mark MarkOf(SequenceEntry entry, SequenceComparison comparison) =>
        entry == comparison.Reference ? Mark.Dashed : Mark.Line;
}
