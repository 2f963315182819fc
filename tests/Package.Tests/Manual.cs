using System.Text.RegularExpressions;

namespace DaruffGen.Package.Tests;

/// <summary>Reads the samples in the README and the docs.</summary>
internal static class Manual
{
    public static string Root => Path.GetFullPath(Path.Combine(VerifyTests.AttributeReader.GetProjectDirectory(typeof(Manual).Assembly), "..", ".."));

    public static string[] Blocks(string page, string language) =>
        [.. Regex.Matches(File.ReadAllText(Path.Combine(Root, page)), $"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline).Select(match => match.Groups[1].Value)];

    /// <summary>The C# of a page as one file: its statements in <c>Page{index}.Run.All()</c>, and the types that it declares.</summary>
    public static string AsSource(string page, int index)
    {
        ILookup<bool, string> blocks = Blocks(page, "csharp").Select(block => block.Replace("using DaruffGen;", "").Trim()).ToLookup(block => block[0] == '[');
        return $$"""
            using DaruffGen;
            namespace Page{{index}};
            static class Run { public static void All() {
            {{string.Join('\n', blocks[false])}}
            } }
            {{string.Join('\n', blocks[true])}}
            """;
    }
}
