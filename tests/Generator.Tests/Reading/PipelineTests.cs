using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Tests;

public class PipelineTests
{
    private const string Models = """
        [DifferentialAlgebra(Variables = 2, Order = 2)] partial struct Da;

        [FilterModel(States = 2, Order = 2)]
        partial class Pendulum
        {
            public int Index = -1;
            public float Gain = 1;
            [Dynamics] void Swing(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], -9.81 * Math.Sin(x[0]) * (Gain * -1.5f) / (Index - -1234));
            [Measurement] double Inclination(ReadOnlySpan<double> x) => x[0] > -1e-7 ? x[0] : throw new ArgumentException("low");
        }

        partial class Forces
        {
            [Taylor(Order = 2)] static double Drag(double v) => v == 0 ? 0 : Helper.Coefficient * v * v;
        }
        """;

    private const string Helper = "static class Helper { public static double Coefficient => -0.25; }";

    private static readonly string[] Attributes = ["DifferentialAlgebra", "Taylor", "FilterModel"];

    [Fact]
    public void EditingAnUnrelatedFileRegeneratesNothing()
    {
        GeneratorRunResult result = RunAgainAfterEditing("Other.cs", "class Other { int added; }");

        Assert.All(Attributes, attribute => Assert.Equal(IncrementalStepRunReason.Unchanged, Reason(result, $"{attribute}.Read")));
        Assert.All(Attributes, attribute => Assert.Equal(IncrementalStepRunReason.Cached, Reason(result, $"{attribute}.Spec")));
        Assert.Equal(IncrementalStepRunReason.Cached, Reason(result, "Taylor.Diagnostics"));
        Assert.All(
            result.TrackedOutputSteps.SelectMany(step => step.Value).SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void EditingAHelperRegeneratesOnlyWhatUsesIt()
    {
        GeneratorRunResult result = RunAgainAfterEditing("Helper.cs", Helper.Replace("0.25", "0.375", StringComparison.Ordinal));

        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified, IncrementalStepRunReason.Cached],
            Attributes.Select(attribute => Reason(result, $"{attribute}.Spec")));
        Assert.Contains(result.GeneratedSources, file => file.SourceText.ToString().Contains("0.375", StringComparison.Ordinal));
    }

    [Fact]
    public void TheOutputIsTheSameInAnyCulture()
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−", PositiveSign = "⁺" };
        CultureInfo before = CultureInfo.CurrentCulture;
        string expected = Harness.Generate(Compilation()).Text;
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(expected, Harness.Generate(Compilation()).Text);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static CSharpCompilation Compilation() => Harness.Compile(("Models.cs", Models), ("Helper.cs", Helper), ("Other.cs", "class Other;"));

    private static IncrementalStepRunReason Reason(GeneratorRunResult result, string step) => Assert.Single(Assert.Single(result.TrackedSteps[step]).Outputs).Reason;

    private static GeneratorRunResult RunAgainAfterEditing(string path, string source)
    {
        CSharpCompilation before = Compilation();
        CSharpCompilation after = before.ReplaceSyntaxTree(before.SyntaxTrees.Single(tree => tree.FilePath == path), Harness.Parse(path, source));
        return Harness.Driver().RunGenerators(before).RunGenerators(after).GetRunResult().Results.Single();
    }
}
