namespace DaruffGen.Examples;

/// <summary>A statement, what we measured, and the test by which it is judged. Without a test, the figure is only reported.</summary>
internal sealed record Claim(string Statement, string Measured, string? Test = null, bool? Holds = null)
{
    public string Verdict => Holds switch { true => "holds", false => "differs", null => "reported" };
}

internal sealed record Table(string[] Columns, IReadOnlyList<string[]> Rows);

/// <summary>One section of the report.</summary>
internal sealed record Finding(string Title, string Method, Claim[] Claims, Figure[] Figures, Table? Table = null)
{
    public bool BeyondPaper { get; init; }
}

/// <summary>How much work the report does.</summary>
/// <param name="Runs">Monte Carlo runs of the default DA filter.</param>
/// <param name="PaperRuns">Runs of the DA filter with the paper preset.</param>
/// <param name="OdeRuns">Runs on which the slower ODE filter is compared with them.</param>
/// <param name="ParticlesPerDimension">The ensemble sizes to time.</param>
/// <param name="Repeats">The fewest timed steps behind a median.</param>
/// <param name="Milliseconds">The least time behind a median, and that of its warm-up.</param>
internal sealed record Effort(int Runs, int PaperRuns, int OdeRuns, int[] ParticlesPerDimension, int Repeats, double Milliseconds)
{
    public static Effort Full { get; } = new(100, 100, 100, [10, 25, 50, 100, 250, 500, 1000], 21, 400);

    public static Effort Quick { get; } = new(100, 10, 2, [10, 50, 250, 1000], 3, 200);
}
