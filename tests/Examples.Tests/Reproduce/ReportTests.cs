using System.Text.RegularExpressions;

namespace DaruffGen.Examples.Tests;

public sealed partial class ReportTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void TheReportHoldsAllEightResultsWithTheirPicturesAndNumbers()
    {
        using var output = new OutputFolder(sandbox.Out, TextWriter.Null);
        var context = new RunContext(output, 1, TextWriter.Null, TextWriter.Null, CancellationToken.None);
        List<Finding> findings = ReproduceCommand.Measure(context, new Effort(Runs: 1, PaperRuns: 1, OdeRuns: 1, [10, 250], Repeats: 1, Milliseconds: 0), priorFile: null);
        string page = Report.Render(findings, "<script>", output);
        output.Commit();

        Assert.Equal(8, findings.Count);
        Assert.All([findings[0], findings[1], findings[3], findings[5]], finding => Assert.True(finding.Claims[0].Holds, finding.Claims[0].Measured));
        Assert.All(findings[5].Claims, claim => Assert.True(claim.Holds, claim.Measured));
        Assert.DoesNotContain("<script>", page, StringComparison.Ordinal);
        Assert.DoesNotContain("NaN ", page, StringComparison.Ordinal);
        Assert.DoesNotMatch(OutsideLink(), page);
        Assert.Equal(10, page.Split("<img ").Length - 1);
        Assert.All(findings.SelectMany(finding => finding.Figures), figure =>
            Assert.Contains(Convert.ToBase64String(File.ReadAllBytes(Path.Combine(sandbox.Out, figure.CsvName))), page, StringComparison.Ordinal));
    }

    [GeneratedRegex("""(src|href)="(?!data:|#)""")]
    private static partial Regex OutsideLink();
}
