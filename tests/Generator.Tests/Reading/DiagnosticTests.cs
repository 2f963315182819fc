using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Tests;

public partial class DiagnosticTests
{
    private static readonly string[] Pages = ["diagnostics", "supported-csharp", "routines", "other-code"];

    [Theory]
    [InlineData("Declarations.cs")]
    [InlineData("Bodies.cs")]
    public void EachFaultIsReportedAtItsLine(string file) =>
        MarkedSources.AssertDiagnostics((file, File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Models", "Refused", file))));

    [Fact]
    public void AFaultInAHelperIsReportedInItsFile() => MarkedSources.AssertDiagnostics(
        ("Model.cs", "partial class M { [Taylor(Order = 1)] static double F(double x) => Helper.G(x); }"),
        ("Helper.cs", "static class Helper\n{\n    public static double G(double x) => 1 +\n        Math.BitIncrement(x); // DG010\n}"));

    [Fact]
    public void TheSamplesInTheDocsGiveTheirDiagnosticsAndTheFixesCompile()
    {
        Generated generated = MarkedSources.AssertDiagnostics(Pages.SelectMany(Samples));

        string[] documented = [.. Heading().Matches(Page("diagnostics")).Select(heading => heading.Groups[1].Value)];
        IEnumerable<DiagnosticDescriptor> rules = typeof(DaruffGenerator).Assembly.GetType("DaruffGen.Generator.Diagnostics.Rules").GetFields()
            .Select(field => (DiagnosticDescriptor)field.GetValue(null));
        Assert.Equal(rules.Select(rule => $"{rule.Id}: {rule.Title}"), documented);
        Assert.Equal(documented.Length - 2, generated.Diagnostics.DistinctBy(diagnostic => diagnostic.Id).Count());
    }

    [Theory]
    [InlineData("[Taylor(Order = 2, Variables = 2)] static double F(double[] p) => p[2];", "the index 2 is out of range for the length 2")]
    [InlineData("[Taylor(Order = 2)] static double F(double x) => $\"{x}\".Length;", "cannot use the state as text")]
    [InlineData("double last; [Taylor(Order = 2)] double F(double x) => last = x;", "puts the state into something that outlives the call")]
    [InlineData("[Taylor(Order = 2)] static double F(double x) => x + Random.Shared.NextDouble();", "'Random.NextDouble' gives another result each time")]
    [InlineData("[Taylor(Order = 99)] static double F(double x) => x;", "the order must be from 1 to 30")]
    public void TheMessageNamesTheCause(string member, string cause) =>
        Assert.Contains(cause, Assert.Single(Harness.Generate($"partial class M {{ {member} }}").Diagnostics).GetMessage(CultureInfo.InvariantCulture));

    [Fact]
    public void HalfTypedCodeNeverBreaksTheGenerator()
    {
        var random = new Random(3);
        (string Path, string Source)[] files = [.. Corpus.Files.Select(file => (file.Path, Damage(file.Source)))];

        Generated generated = Harness.Generate(Harness.Compile(files));

        Assert.Contains(generated.Diagnostics, diagnostic => diagnostic.Id == "DG007");
        Assert.DoesNotContain(generated.Diagnostics, diagnostic => diagnostic.Id is "DG021" or "CS8785");

        string Damage(string source) => Word().Replace(source, word => random.Next(25) == 0 ? "" : word.Value);
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", name + ".md"));

    private static IEnumerable<(string Path, string Source)> Samples(string page) => Sample().Matches(Page(page))
        .Select((sample, i) => ($"{page}-{i}.cs", $"partial class Sample{page.Length}_{i} {{ {sample.Groups[1].Value} }}"));

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Sample();

    [GeneratedRegex("^## (DG.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
