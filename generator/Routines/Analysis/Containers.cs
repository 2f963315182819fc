using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>
/// One call on a collection of .NET. The members listed here only move their elements, so where those go can be read off the
/// signature: each type parameter is a pool, which the arguments fill and the results draw from.
/// </summary>
internal sealed class Containers(Memory memory, OutsideCalls outside, CallSite site)
{
    private static readonly HashSet<string> Types =
    [
        "System.Array", "System.Span", "System.ReadOnlySpan", "System.Memory", "System.ReadOnlyMemory", "System.MemoryExtensions",
        "System.Linq.Enumerable", "System.Linq.IOrderedEnumerable", "System.Runtime.InteropServices.CollectionsMarshal",
        "System.Collections.Immutable.ImmutableArray",
        .. Words("IEnumerable IReadOnlyCollection IReadOnlyList ICollection IList List Queue Stack").Select(name => $"System.Collections.Generic.{name}"),
    ];

    private static readonly HashSet<string> Views = Words("AsSpan AsMemory Slice op_Implicit get_Span AsEnumerable AsReadOnly");
    private static readonly HashSet<string> Writers = Words("Add AddRange Insert InsertRange set_Item Enqueue Push Fill Resize");
    private static readonly HashSet<string> Changers = Words("Clear RemoveAt RemoveRange RemoveAll Dequeue TryDequeue Pop TryPop EnsureCapacity");
    private static readonly HashSet<string> Movers = Words(
        ".ctor get_Item get_Length get_Count get_IsEmpty get_Rank get_Empty Empty GetLength GetUpperBound GetLowerBound CopyTo TryCopyTo "
        + "ToArray ToList ToImmutableArray Create GetRange Peek TryPeek Reverse Select SelectMany Where Zip Skip SkipLast SkipWhile Take "
        + "TakeLast TakeWhile First FirstOrDefault Last LastOrDefault Single SingleOrDefault ElementAt Count Any All Aggregate Range Repeat "
        + "Concat Append Prepend Index Chunk DefaultIfEmpty Find FindIndex FindLast FindLastIndex FindAll Exists TrueForAll ForEach ConvertAll");

    private readonly IMethodSymbol definition = site.Method.OriginalDefinition;

    /// <summary>The members that add up doubles, which a routine does itself.</summary>
    public static HashSet<string> Reductions { get; } = Words("Sum Average Min Max");

    /// <summary>The members that order doubles, which a routine gives its own comparer.</summary>
    public static HashSet<string> Orderings { get; } =
        Words("BinarySearch Sort Order OrderDescending OrderBy OrderByDescending ThenBy ThenByDescending MinBy MaxBy");

    private string Name => site.Method.Name;

    private bool IsQuery => site.Method.ContainingType.Name == nameof(Enumerable);

    // A span is a struct, so its receiver is the place that holds it.
    private Facts Self => site.Method.ContainingType.IsValueType ? memory.Load(site.Receiver) : site.Receiver;

    private Facts First => site.Method.IsStatic || site.Method.MethodKind == MethodKind.Constructor ? site.Arguments.FirstOrDefault() : Self;

    public static bool IsContainer(ITypeSymbol type) => Types.Contains(type.Path());

    public static Facts Elements(Memory memory, Facts collection, IOperation cause) =>
        memory.Objects(collection).Any(cell => cell.Type is not null && memory.Reaches(Facts.Of(cell)))
            ? throw cause.Unsupported("a collection of your own that holds the state; index it, or give it a span")
            : memory.Load(collection) | (memory.Objects(collection).Any(cell => cell.Type is not null) ? memory.Outside : Facts.None);

    /// <summary>The result, or null for a member that is not known here.</summary>
    public Facts? Call()
    {
        if (site.Method.ContainingType.IsNullable() || site.Method.ContainingType.Name == nameof(ValueTuple))
        {
            return OnStruct();
        }

        if (!IsContainer(site.Method.ContainingType))
        {
            return null;
        }

        if (Views.Contains(Name) || (site.Method.MethodKind == MethodKind.Constructor && site.Method.ContainingType.IsValueType))
        {
            return First;
        }

        if (site.Method.RefKind != RefKind.None)
        {
            return Name == "get_Item" ? First : null;
        }

        return Name switch
        {
            "Clone" => Fresh(Name, memory.Load(First)),
            "Copy" or "CopyTo" when !definition.IsGenericMethod && !definition.ContainingType.IsGenericType => CopyArray(),
            "IndexOf" => Search(),
            _ when Reductions.Contains(Name) || Orderings.Contains(Name) => Compute(),
            _ => Movers.Contains(Name) || Writers.Contains(Name) || Changers.Contains(Name) ? Move() : null,
        };
    }

    private static HashSet<string> Words(string text) => [.. text.Split(' ')];

    private Facts? OnStruct() => Name switch
    {
        "get_Value" or "GetValueOrDefault" => Self | Facts.Union(site.Arguments),
        "get_HasValue" => Facts.None,
        ".ctor" when site.Method.ContainingType.IsNullable() => First,
        ".ctor" or "Create" when site.Arguments.Length < 8 => Facts.Union(site.Arguments.Select((item, i) => item.In(PlaceTracer.Item(i)))),
        _ => null,
    };

    private Facts CopyArray()
    {
        int target = site.Method.Parameters.Last(parameter => parameter.Type.SpecialType == SpecialType.System_Array).Ordinal;
        memory.Store(site.Arguments[target], memory.Load(First), site.Operation);
        return Facts.None;
    }

    // Only the form that looks for one double in a whole collection.
    private Facts? Search()
    {
        bool isWhole = site.Arguments.Length == (site.Method.IsStatic ? 2 : 1);
        if (!isWhole || !site.Method.Parameters.Last().Type.IsDouble())
        {
            return null;
        }

        if (memory.Reaches(Elements(memory, First, site.Operation) | site.Arguments.Last()))
        {
            site.Caller.Computing.Add(site.Operation);
        }

        return Facts.None;
    }

    private Facts? Compute()
    {
        Facts result = Move();
        IParameterSymbol? selector = definition.Parameters.FirstOrDefault(parameter => parameter.Type.Name == "Func");
        Facts items = Elements(memory, First, site.Operation);
        Facts keys = selector is not null ? outside.Invoke(site, site.Arguments[selector.Ordinal], [items])
            : items | (Name == "BinarySearch" ? site.Arguments.Last() : Facts.None);
        if (!memory.Reaches(keys) || definition.Parameters.Any(parameter => parameter.Type.Name == nameof(Comparison<>)))
        {
            return result;
        }

        ITypeSymbol? key = selector is not null
            ? ((INamedTypeSymbol)site.Method.Parameters[selector.Ordinal].Type).TypeArguments.Last()
            : (site.Method.IsStatic ? site.Method.Parameters[0].Type : site.Method.ContainingType).Element();
        int vectors = definition.Parameters.Count(parameter => parameter.Type is IArrayTypeSymbol || parameter.Type.IsSpan());
        bool hasComparer = definition.Parameters.Any(parameter => parameter.Type.Name == "IComparer");
        if (!key.IsDouble() || (vectors > 1 && Name != "Sort") || hasComparer)
        {
            return null;
        }

        site.Caller.Computing.Add(site.Operation);
        return Reductions.Contains(Name) ? memory.State : result;
    }

    private Facts Move()
    {
        (ITypeSymbol Type, Facts Value)[] inputs =
        [
            .. definition.IsStatic || definition.MethodKind == MethodKind.Constructor ? [] : new[] { ((ITypeSymbol)definition.ContainingType, Self) },
            .. definition.Parameters.Zip(site.Arguments, (parameter, value) => (parameter.Type, parameter.RefKind == RefKind.None ? value : memory.Load(value))),
        ];
        foreach ((ITypeSymbol type, Facts value) in inputs)
        {
            Pour(type, value);
        }

        bool changesFirst = Writers.Contains(Name) || Changers.Contains(Name) || (Name is "Reverse" or "Sort" && !IsQuery);
        memory.HasEffects |= changesFirst && memory.MayBeOutside(First);
        if (Writers.Contains(Name) || Name is "CopyTo" or "TryCopyTo")
        {
            (ITypeSymbol type, Facts target) = Writers.Contains(Name) ? inputs[0] : inputs.Skip(1).First(input => input.Type.Element() is not null);
            memory.Store(target, Draw(type.Element()!), site.Operation);
        }

        foreach (IParameterSymbol result in definition.Parameters.Where(parameter => parameter.RefKind is RefKind.Out or RefKind.Ref))
        {
            memory.Store(site.Arguments[result.Ordinal], Draw(result.Type), site.Operation);
        }

        return Draw(definition.ValueType());
    }

    private Facts Pool(ITypeParameterSymbol parameter) => Facts.Of(site.Caller.Object(site.Operation, key: parameter.Name));

    private void Pour(ITypeSymbol type, Facts value)
    {
        if (type is ITypeParameterSymbol parameter)
        {
            memory.Store(Pool(parameter), value, site.Operation);
        }
        else if (type is INamedTypeSymbol { DelegateInvokeMethod: { } function })
        {
            Pour(function.ReturnType, outside.Invoke(site, value, [.. function.Parameters.Select(input => Draw(input.Type))]));
        }
        else if (type.Element() is { } element && (type is IArrayTypeSymbol || IsContainer(type)))
        {
            Pour(element, Elements(memory, value, site.Operation));
        }
    }

    private Facts Draw(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol parameter => memory.Load(Pool(parameter)),
        INamedTypeSymbol { IsTupleType: true } tuple => Facts.Union(tuple.TupleElements.Select((item, i) => Draw(item.Type).In(PlaceTracer.Item(i)))),
        _ when type.Element() is { } element => Fresh(type.ToDisplayString(), Draw(element)),
        _ => Facts.None,
    };

    private Facts Fresh(string key, Facts elements)
    {
        Facts created = Facts.Of(site.Caller.Object(site.Operation, key: "new " + key));
        memory.Store(created, elements, site.Operation);
        return created;
    }
}
