using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Lowering;

/// <summary>Hands out identifiers that differ from each other and from the names already in scope.</summary>
internal sealed class Names(IEnumerable<string> inScope)
{
    private readonly HashSet<string> taken = [.. inScope.Select(name => name.TrimStart('@'))];
    private readonly Dictionary<string, int> counters = [];

    /// <summary>A name like <paramref name="wish"/> or, if that is no identifier, like <paramref name="fallback"/>.</summary>
    public string Fresh(string wish, string fallback = "v", bool numbered = true)
    {
        bool usable = SyntaxFacts.IsValidIdentifier(wish) && wish != "_"
            && SyntaxFacts.GetKeywordKind(wish) == SyntaxKind.None && SyntaxFacts.GetContextualKeywordKind(wish) == SyntaxKind.None;
        string stem = usable ? wish : fallback;
        if ((usable || !numbered) && taken.Add(stem))
        {
            return stem;
        }

        stem += char.IsDigit(stem[^1]) ? "_" : "";
        counters.TryGetValue(stem, out int counter);
        while (!taken.Add($"{stem}{++counter}"))
        {
        }

        counters[stem] = counter;
        return $"{stem}{counter}";
    }
}
