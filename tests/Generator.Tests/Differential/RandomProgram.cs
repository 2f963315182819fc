using System.Text.RegularExpressions;

namespace DaruffGen.Generator.Tests;

/// <summary>The statements of a random method of two variables. Its class declares whatever they name.</summary>
/// <param name="Seed">Decides the statements, and the points at which they are tried.</param>
/// <param name="Lines">Each is a whole statement, or opens or closes a block.</param>
internal sealed partial record RandomProgram(int Seed, string[] Lines)
{
    public const int Outputs = 3;
    public const string Method = "F";

    private static readonly (string Name, string Text)[] Members = [.. Topic.All.SelectMany(topic => topic.Members).Select(Topic.Split)];
    private static readonly (string Name, string Text)[] Locals = [.. Topic.All.SelectMany(topic => topic.Locals).Select(Topic.Split)];

    public int Size => Lines.Sum(line => line.Length);

    public bool Converges => Source("").Contains('«', StringComparison.Ordinal);

    [GeneratedRegex(@"(?<![\w.])\w+|(?<=\.\.)\w+")]
    private static partial Regex Name { get; }

    [GeneratedRegex("«(.*?)¦(.*?)»")]
    private static partial Regex Alternatives { get; }

    public string Model(string name) =>
        Alternatives.Replace(Source(name, $"[Taylor(Order = {Jet.Order}, Variables = 2, Outputs = {Outputs})]"), "$1");

    public string Oracle(string name) => Alternatives.Replace(Source(name), "$2");

    /// <summary>The programs that lack one statement of this one.</summary>
    public IEnumerable<RandomProgram> Smaller()
    {
        foreach (int first in Enumerable.Range(0, Lines.Length).Where(line => !Lines[line].StartsWith('}')))
        {
            int last = first;
            while (Lines[first..(last + 1)].Sum(line => line.AsSpan().Count('{') - line.AsSpan().Count('}')) > 0)
            {
                last++;
            }

            yield return this with { Lines = [.. Lines[..first], .. Lines[(last + 1)..]] };
        }
    }

    // A declaration names only those before it.
    private static List<string> Needed((string Name, string Text)[] declarations, HashSet<string> names)
    {
        List<string> needed = [];
        foreach ((_, string text) in Enumerable.Reverse(declarations).Where(declaration => names.Contains(declaration.Name)))
        {
            needed.Insert(0, text);
            names.UnionWith(NamesIn(text));
        }

        return needed;
    }

    private static IEnumerable<string> NamesIn(string code) => Name.Matches(code).Select(match => match.Value);

    private string Source(string name, string attribute = "")
    {
        HashSet<string> names = [.. Lines.SelectMany(NamesIn)];
        string[][] locals = [.. Needed(Locals, names).Select(local => local.Split(" ==> "))];
        string[] body =
        [
            .. locals.Select(local => local[0]),
            .. Lines,
            .. locals.Where(local => local.Length > 1).Select((local, k) => $"y[{k % Outputs}] += {local[1]};"),
        ];
        return $$"""
            public partial class {{name}}
            {
                {{string.Join("\n    ", Needed(Members, names))}}
                {{attribute}}
                public void {{Method}}(ReadOnlySpan<Real> x, Span<Real> y)
                {
                    {{string.Join("\n        ", body)}}
                }
            }
            """;
    }
}
