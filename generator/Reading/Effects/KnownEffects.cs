using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>The members of .NET whose effects are known without their source. Any other may change anything.</summary>
internal static class KnownEffects
{
    private static readonly HashSet<string> Values =
    [
        .. In("System", "Math MathF Convert BitConverter Half Int128 UInt128 Guid Index Range Type"),
        .. In("System", "DateTime DateTimeOffset DateOnly TimeOnly TimeSpan Nullable ValueTuple Tuple"),
        .. In("System.Numerics", "BigInteger BitOperations Complex Vector2 Vector3 Vector4 Quaternion Plane Matrix3x2 Matrix4x4"),
        "System.Collections.Generic.KeyValuePair",
        "System.Globalization.CultureInfo",
        "DaruffGen.DaMath",
    ];

    private static readonly HashSet<string> Mutable =
        [.. In("System.Collections.Generic", "List Stack Queue Dictionary SortedDictionary SortedList HashSet SortedSet")];

    private static readonly HashSet<string> Containers =
    [
        .. Mutable,
        .. In("System", "Span ReadOnlySpan Memory ReadOnlyMemory"),
        .. In("System.Collections.Immutable", "ImmutableArray ImmutableList ImmutableDictionary ImmutableSortedDictionary"),
        .. In("System.Collections.Immutable", "ImmutableHashSet ImmutableSortedSet"),
        .. In("System.Collections.Frozen", "FrozenDictionary FrozenSet"),
    ];

    private static readonly HashSet<string> Helpers =
        ["System.Array", "System.Enum", "System.MemoryExtensions", "System.Linq.Enumerable", "System.Linq.ImmutableArrayExtensions"];

    // These move elements about, and never compare, hash or print them.
    private static readonly HashSet<string> Movers =
    [
        .. Words(".ctor op_Implicit AsSpan AsMemory Slice Clone Copy CopyTo Fill Clear Add set_Item Push Pop Peek Enqueue Dequeue"),
        .. Words("GetLength GetUpperBound GetValueOrDefault TryGetValue ContainsKey Deconstruct Empty Create ToArray ToList"),
        .. Words("Range Repeat Select Where Zip Concat Skip Take Reverse Sum Average Aggregate Count Any All First Last ElementAt"),
    ];

    private static readonly HashSet<string> Readers =
    [
        .. Words(".ctor Contains ContainsKey ContainsValue IndexOf LastIndexOf IndexOfKey BinarySearch TryGetValue Peek TryPeek"),
        .. Words("Find FindIndex FindLastIndex Exists TrueForAll GetRange GetLength GetUpperBound GetLowerBound GetValue"),
        .. Words("ToArray Clone CopyTo Copy Slice op_Implicit"),
    ];

    /// <param name="arguments">The types that the arguments are known to have. Null stands for one that runs no unseen code.</param>
    public static Writes Of(IMethodSymbol method, IReadOnlyList<ITypeSymbol?> arguments)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (IsAlwaysHarmless(method))
        {
            return Writes.Nothing;
        }

        bool isListed = IsPrimitive(type) || Values.Contains(type.Path()) || Containers.Contains(type.Path())
            || Helpers.Contains(type.Path());
        bool setsGlobal = method is { IsStatic: true, MethodKind: MethodKind.PropertySet };
        if (!isListed || setsGlobal || SideEffects.IsUnrepeatable(method) && !Mutable.Contains(type.Path()) || CallsBack(method, arguments))
        {
            return Writes.Anything;
        }

        Writes writes = Writes.Union(method.Parameters.Where(IsWritten).Select(parameter => Writes.To(parameter.Ordinal)));
        return ChangesReceiver(method) ? writes | Writes.To(Writes.Receiver) : writes;
    }

    /// <summary>Whether comparing, hashing, printing or enumerating a value of this type runs no code of the user's.</summary>
    public static bool IsInert(ITypeSymbol? type) => type switch
    {
        null => true,
        IArrayTypeSymbol array => IsInert(array.ElementType),
        INamedTypeSymbol named when Values.Contains(named.Path()) || Containers.Contains(named.Path()) => named.TypeArguments.All(IsInert),
        _ => IsPrimitive(type),
    };

    /// <summary>Whether enumerating a value of this type runs no code of the user's.</summary>
    public static bool IsPassive(ITypeSymbol? type) => IsInert(type) || type is IArrayTypeSymbol || Containers.Contains(type!.Path());

    private static bool IsPrimitive(ITypeSymbol type) =>
        type.IsNumber() || type.IsBoolean() || type.SpecialType == SpecialType.System_String;

    private static bool IsAlwaysHarmless(IMethodSymbol method) => (method.ContainingType.Path(), method.Name) switch
    {
        ("System.Object", ".ctor" or "GetType" or "ReferenceEquals") or ("System.Environment", "get_ProcessorCount") => true,
        ("System.ArgumentNullException", "ThrowIfNull") => true,
        ("System.ArgumentOutOfRangeException", _) when method.IsStatic => method.TypeArguments.All(IsInert),
        (var path, ".ctor") => path.StartsWith("System.", StringComparison.Ordinal) && path.EndsWith("Exception", StringComparison.Ordinal),
        _ => false,
    };

    private static bool CallsBack(IMethodSymbol method, IReadOnlyList<ITypeSymbol?> arguments)
    {
        INamedTypeSymbol type = method.ContainingType;
        IEnumerable<IParameterSymbol> inputs = method.OriginalDefinition.Parameters.Where(parameter => parameter.RefKind != RefKind.Out);
        if (!Movers.Contains(method.Name) && method.MethodKind != MethodKind.PropertyGet)
        {
            return !type.TypeArguments.Concat(method.TypeArguments).Concat(inputs.Select(input => arguments[input.Ordinal])).All(IsInert);
        }

        bool hasKeys = type.Name.Contains("Dictionary") || type.Name.Contains("Set") || type.Name == "SortedList";
        return (hasKeys && !type.TypeArguments.Take(1).Concat(method.TypeArguments).All(IsInert))
            || inputs.Any(input => input.Type is not ITypeParameterSymbol && !IsPassive(arguments[input.Ordinal]));
    }

    private static bool IsWritten(IParameterSymbol parameter)
    {
        ISymbol method = parameter.ContainingSymbol;
        if (parameter.RefKind is RefKind.Ref or RefKind.Out)
        {
            return true;
        }

        if (parameter.Type is not IArrayTypeSymbol && parameter.Type.Path() is not ("System.Array" or "System.Span" or "System.Memory"))
        {
            return false;
        }

        if (method.Name.Contains("Copy") || method.Name.StartsWith("Try", StringComparison.Ordinal))
        {
            return parameter.Name is not ("source" or "sourceArray");
        }

        bool mayWriteArrays = method.ContainingType.Path() is "System.Array" or "System.Convert";
        return !Readers.Contains(method.Name) && (mayWriteArrays || parameter.Type is not IArrayTypeSymbol);
    }

    private static bool ChangesReceiver(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        bool holdsState = Mutable.Contains(type.Path()) || type.Path() is "System.Array" or "System.Span";
        bool isReader = method.MethodKind == MethodKind.PropertyGet || Readers.Contains(method.Name);
        return !method.IsStatic && (method.MethodKind == MethodKind.PropertySet || (holdsState && !isReader));
    }

    private static string[] Words(string names) => names.Split(' ');

    private static IEnumerable<string> In(string space, string names) => Words(names).Select(name => $"{space}.{name}");
}
