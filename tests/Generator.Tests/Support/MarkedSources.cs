using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Tests;

/// <summary>Sources in which a comment such as <c>// DG007</c> marks each line that must get a diagnostic.</summary>
internal static partial class MarkedSources
{
    /// <summary>Asserts that the generator reports exactly the marked lines, and that the compiler finds no error beside them.</summary>
    public static Generated AssertDiagnostics(params IEnumerable<(string Path, string Source)> files)
    {
        Generated generated = Harness.Generate(Harness.Compile(files));
        string[] expected =
        [
            .. from file in files
               from line in file.Source.Split('\n').Index()
               from Match mark in Mark().Matches(line.Item)
               select $"{Path.GetFileName(file.Path)}:{line.Index + 1} {mark.Groups[1].Value}",
        ];
        Diagnostic[] actual =
        [
            .. generated.Diagnostics.Where(diagnostic => !diagnostic.IsSuppressed),
            .. generated.Output.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error),
        ];
        string[] wrong =
        [
            .. expected.Except(actual.Select(Key)).Select(key => $"missing {key}"),
            .. actual.Where(diagnostic => !expected.Contains(Key(diagnostic))).Select(diagnostic => $"unexpected {diagnostic}"),
        ];
        Assert.True(wrong.Length == 0, string.Join('\n', wrong));
        return generated;
    }

    private static string Key(Diagnostic diagnostic) =>
        $"{Path.GetFileName(diagnostic.Location.SourceTree?.FilePath)}:{diagnostic.Location.GetLineSpan().StartLinePosition.Line + 1} {diagnostic.Id}";

    [GeneratedRegex(@"// ((?:DG|CS)\d+)")]
    private static partial Regex Mark();
}
