using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>The cells of a routine. Facts are only ever added, so repeating the analysis until none is new covers every order of events.</summary>
internal sealed class Memory
{
    // A boxed struct that is put into itself would give paths without end.
    private const int LongestPath = 400;

    private readonly Cell state = new(null);
    private readonly Cell outside = new(null);

    /// <summary>A double that depends on the state.</summary>
    public Facts State => Facts.Of(state);

    /// <summary>Any object that the routine has not created, and so outlives it.</summary>
    public Facts Outside => Facts.Of(outside);

    public bool HasGrown { get; set; }

    /// <summary>Whether the routine may change anything that outlives it.</summary>
    public bool HasEffects { get; set; }

    /// <summary>Whether that may be a field of the model itself.</summary>
    public bool MayChangeModel { get; set; }

    /// <summary>The loops that are running, each with what it has written.</summary>
    public List<LoopWrites> Loops { get; } = [];

    public static string Key(ISymbol member) =>
        member is IFieldSymbol { CorrespondingTupleField: { } element } ? element.Name : member.Declared().Name;

    public bool IsOutside(Cell cell) => cell == outside;

    public bool MayBeOutside(Facts value) => value.All.Any(fact => fact.Target == outside);

    /// <summary>Whether the value itself, or a field of it, depends on the state.</summary>
    public bool Carries(Facts value) => value.All.Any(fact => fact.Target == state);

    /// <summary>Whether the state can be reached from a value through any references.</summary>
    public bool Reaches(Facts value) => Reachable(value).Contains(state);

    /// <summary>The objects of the routine that a value refers to.</summary>
    public IEnumerable<Cell> Objects(Facts value) => value.All.Select(fact => fact.Target).Where(IsOwn).Distinct();

    public bool IsOwn(Cell cell) => cell != state && cell != outside;

    public static HashSet<Cell> Reachable(Facts value)
    {
        HashSet<Cell> seen = [];
        HashSet<(Cell, string)> visited = [];
        var pending = new Stack<Fact>(value.All);
        while (pending.Count > 0)
        {
            Fact next = pending.Pop();
            seen.Add(next.Target);
            if (visited.Add((next.Target, next.Offset)))
            {
                foreach (Fact inner in next.Target.Contents.Where(inner => Overlaps(inner.Path, next.Offset)))
                {
                    pending.Push(inner);
                }
            }
        }

        return seen;
    }

    public Facts Load(Facts place) => Facts.Union(place.All.Select(fact =>
        fact.Target == outside ? Outside : Select(fact.Target.Contents, fact.Offset)));

    public Facts Field(Facts value, string field) => Select(value.All, field + "/");

    /// <summary>Drops what a value of a type cannot hold.</summary>
    public Facts As(Facts value, ITypeSymbol? type) => type switch
    {
        null => value,
        { TypeKind: TypeKind.Enum } => Facts.None,
        { SpecialType: SpecialType.System_Double } => Carries(value) ? State : Facts.None,
        { SpecialType: >= SpecialType.System_Void and <= SpecialType.System_UIntPtr or SpecialType.System_DateTime } => Facts.None,
        { IsUnmanagedType: true, IsRefLikeType: false } => new(value.All.Where(fact => fact.Target == state)),
        _ => value,
    };

    public void Store(Facts place, Facts value, IOperation cause)
    {
        foreach (Fact target in place.All.Where(fact => fact.Target != state))
        {
            if (target.Target == outside)
            {
                MayChangeModel |= target.Offset.Length > 0;
                StoreOutside(value, cause);
                continue;
            }

            foreach (Fact fact in value.All.Where(fact => fact.Path.Length + fact.Offset.Length < LongestPath))
            {
                HasGrown |= target.Target.Contents.Add(fact with { Path = target.Offset + fact.Path });
            }

            foreach (LoopWrites loop in Loops.Where(_ => value.All.Any(fact => fact.Target != outside)))
            {
                loop.Cells.Add(target.Target);
                loop.MovesReferences |= Objects(value).Any() && !loop.IsTurnsOwn(target.Target);
            }
        }
    }

    private static bool Overlaps(string a, string b) => a.StartsWith(b, StringComparison.Ordinal) || b.StartsWith(a, StringComparison.Ordinal);

    // A mark on a whole struct holds for each of its fields.
    private Facts Select(IEnumerable<Fact> facts, string path) => new(
        from fact in facts
        let isInside = fact.Path.StartsWith(path, StringComparison.Ordinal)
        where isInside || (!IsOwn(fact.Target) && Overlaps(fact.Path, path))
        select fact with { Path = isInside ? fact.Path.Substring(path.Length) : "" });

    private void StoreOutside(Facts value, IOperation cause)
    {
        HasEffects = true;
        if (Reaches(value))
        {
            throw new ProblemException(cause.Syntax.GetLocation(), Rules.SideEffect, "This puts the state into something that outlives the call");
        }
    }
}

/// <summary>What the turns of one loop in one call may write the state into.</summary>
internal sealed class LoopWrites(Activation call, IOperation body)
{
    public HashSet<Cell> Cells { get; } = [];

    /// <summary>Whether it changes a reference that outlives a turn, and so may lose sight of an object that it has written.</summary>
    public bool MovesReferences { get; set; }

    /// <summary>Whether some of its writes may have gone unseen.</summary>
    public bool IsIncomplete { get; set; }

    public bool IsTurnsOwn(Cell cell) => cell.Owner == call
        ? !call.Variables.Any(variable => variable.Value == cell && !variable.Key.IsDeclaredIn(body.Syntax)) && call.IsVariable(cell)
        : cell.Owner is { } owner && owner.IsWithin(call) && owner.IsVariable(cell);
}
