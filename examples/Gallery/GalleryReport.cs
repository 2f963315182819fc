namespace DaruffGen.Examples;

/// <summary>The gallery's scores, as printed tables and as the content of summary.json.</summary>
internal static class GalleryReport
{
    public static void Print(RunContext context, IEnumerable<StaticComparison> comparisons)
    {
        Row(context, "Single updates", "error (sigma)", "variance ratio", "exhausted", "failed");
        foreach (StaticComparison comparison in comparisons)
        {
            foreach ((Method method, StaticScore score, _) in comparison.Entries)
            {
                string label = $"  {comparison.Case.Name}, {method.Name}";
                Row(context, label, Digits.Of(score.MeanError), Digits.Of(score.VarianceRatio), $"{score.Exhausted}", $"{score.Failed}");
            }
        }
    }

    public static void Print(RunContext context, IEnumerable<SequenceComparison> comparisons)
    {
        Row(context, "Sequences", "RMSE", "NEES (1)", "covered (80%)", "exhausted", "failed");
        foreach (SequenceComparison comparison in comparisons)
        {
            foreach (SequenceEntry entry in comparison.Entries)
            {
                SequenceScore score = entry.Score;
                string label = $"  {comparison.Case.Name}, {entry.Name}";
                string covered = Digits.Of(100 * score.Coverage);
                Row(context, label, Digits.Of(score.Rmse), Digits.Of(score.Nees), covered, $"{score.Exhausted}", $"{score.Failed}");
            }
        }
    }

    public static object Summary(StaticComparison comparison) => new
    {
        comparison.Case.Name,
        Truth = new { comparison.Truth.Mean, comparison.Truth.Covariance },
        Scores = comparison.Entries.ToDictionary(entry => entry.Method.Name.ToLowerInvariant(), entry => entry.Score),
    };

    public static object Summary(SequenceComparison comparison) => new
    {
        comparison.Case.Name,
        comparison.Case.ReferenceSize,
        Scores = comparison.Entries.ToDictionary(entry => entry.Name.ToLowerInvariant(), entry => entry.Score),
    };

    private static void Row(RunContext context, string label, params string[] cells) =>
        context.Print(label, string.Join(' ', cells.Select(cell => $"{cell,14}")));
}
