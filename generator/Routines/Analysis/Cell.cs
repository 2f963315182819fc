using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>A variable, or all the objects that one expression of one call creates. It has whatever it is ever given.</summary>
internal sealed class Cell(Activation? owner, ITypeSymbol? type = null)
{
    public Activation? Owner { get; } = owner;

    /// <summary>The exact type of an object, where a virtual call needs it.</summary>
    public ITypeSymbol? Type { get; } = type;

    /// <summary>For a delegate, what calling it does.</summary>
    public Func<Facts[], Facts>? Invoke { get; set; }

    public HashSet<Fact> Contents { get; } = [];
}

/// <summary>One thing that a value may hold.</summary>
/// <param name="Path">The field of a struct that holds it, such as "X/"; empty for the value itself.</param>
/// <param name="Target">What it refers to, or one of the two marks of <see cref="Memory"/>.</param>
/// <param name="Offset">For a reference to a field, the path of that in the target.</param>
internal readonly record struct Fact(string Path, Cell Target, string Offset = "");

/// <summary>All that a value may hold. A place is described as a reference to it would be.</summary>
internal readonly struct Facts(IEnumerable<Fact> facts)
{
    private readonly Fact[]? facts = [.. facts.Distinct()];

    public static Facts None => default;

    public IReadOnlyList<Fact> All => facts ?? [];

    public static Facts operator |(Facts a, Facts b) => a.All.Count == 0 ? b : b.All.Count == 0 ? a : new(a.All.Concat(b.All));

    public static Facts Of(Cell cell) => new([new Fact("", cell)]);

    public static Facts Union(IEnumerable<Facts> values) => new(values.SelectMany(value => value.All));

    /// <summary>The place of a field of what this refers to.</summary>
    public Facts At(string field) => new(All.Select(fact => fact with { Offset = $"{fact.Offset}{field}/" }));

    /// <summary>A struct that has this value in a field.</summary>
    public Facts In(string field) => new(All.Select(fact => fact with { Path = $"{field}/{fact.Path}" }));
}
