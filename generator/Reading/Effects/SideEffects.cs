using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Looks for the effects that no order of calls makes right: random numbers, clocks, streams, and static constructors.</summary>
/// <param name="host">The model's type, whose static constructor has run before any generated code does.</param>
internal sealed class SideEffects(Sources sources, INamedTypeSymbol host, Cursor cursor)
{
    private static readonly HashSet<string> UnrepeatableTypes =
    [
        "System.Random", "System.Security.Cryptography.RandomNumberGenerator", "System.Diagnostics.Stopwatch",
        "System.IO.TextReader", "System.IO.BinaryReader", "System.IO.Stream",
    ];

    private static readonly HashSet<string> UnrepeatableMembers =
    [
        "get_Now", "get_UtcNow", "get_Today", "get_TickCount", "get_TickCount64", "NewGuid", "CreateVersion7", "Shuffle",
        "Dequeue", "TryDequeue", "Pop", "TryPop", "MoveNext",
    ];

    private readonly Dictionary<ISymbol, IMethodSymbol?> unrepeatable = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, ISymbol?> initializers = new(SymbolEqualityComparer.Default);

    public static bool IsUnrepeatable(IMethodSymbol method) =>
        method.ContainingType.AndBases().Any(type => UnrepeatableTypes.Contains(type.Path()))
            ? method.MethodKind is not MethodKind.Constructor && method.Name != "get_Shared"
            : UnrepeatableMembers.Contains(method.Name) && method.ContainingNamespace.Path().StartsWith("System", StringComparison.Ordinal);

    /// <summary>The method of .NET that makes a call give another result each time, or null.</summary>
    public IMethodSymbol? Unrepeatable(IMethodSymbol method)
    {
        if (IsUnrepeatable(method))
        {
            return method;
        }

        if (!unrepeatable.TryGetValue(method.OriginalDefinition, out IMethodSymbol? cause) && Readable(method) is { } body)
        {
            // Entered first as harmless, which ends the search in a recursive method.
            unrepeatable[method.OriginalDefinition] = null;
            bool ownsThis = method.MethodKind == MethodKind.Constructor;
            cause = body.Descendants().Select(operation => Unrepeatable(operation, ownsThis)).FirstOrDefault(found => found is not null);
            unrepeatable[method.OriginalDefinition] = cause;
        }

        return cause;
    }

    /// <summary>A static member of another type that the static constructor of this type assigns, or null.</summary>
    public ISymbol? ChangedByInitializing(INamedTypeSymbol type)
    {
        type = type.OriginalDefinition;
        if (!initializers.TryGetValue(type, out ISymbol? changed))
        {
            HashSet<ISymbol> seen = new(SymbolEqualityComparer.Default);
            IEnumerable<IMethodSymbol> written = type.Is(host) ? [] : type.StaticConstructors.Where(one => !one.IsImplicitlyDeclared);
            initializers[type] = changed = written.SelectMany(constructor => AssignedStatics(constructor, seen))
                .FirstOrDefault(member => !member.ContainingType.OriginalDefinition.Is(type));
        }

        return changed;
    }

    /// <summary>Inlined code does not start a static constructor, which matters only if that changes other types.</summary>
    public void RequireQuietInitializer(INamedTypeSymbol type)
    {
        if (ChangedByInitializing(type) is { } changed)
        {
            throw cursor.Error(Rules.SideEffect, $"The static constructor of '{type.Name}' changes '{changed.Name}'");
        }
    }

    // What is left of a.b[i].c without its members and elements. A member of this object, or a static one, is a start too.
    private static IOperation Start(IOperation operation) => operation switch
    {
        IMemberReferenceOperation { Instance: { } owner and not IInstanceReferenceOperation } => Start(owner),
        IArrayElementReferenceOperation element => Start(element.ArrayReference),
        _ => operation,
    };

    private static bool IsShared(IOperation? receiver, bool ownsThis) => (receiver is null ? null : Start(receiver)) switch
    {
        null or IMemberReferenceOperation { Instance: null } => true,
        IInstanceReferenceOperation => !ownsThis,
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation self } =>
            !ownsThis && self.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance,
        _ => false,
    };

    private IOperation? Readable(IMethodSymbol method)
    {
        try
        {
            return sources.Body(method);
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    private IMethodSymbol? Unrepeatable(IOperation operation, bool ownsThis) => operation switch
    {
        IInvocationOperation call when IsShared(call.Instance, ownsThis) => Unrepeatable(call.TargetMethod),
        IPropertyReferenceOperation { Property.GetMethod: { } getter } property when IsShared(property.Instance, ownsThis) =>
            Unrepeatable(getter),
        _ => null,
    };

    private IEnumerable<ISymbol> AssignedStatics(IMethodSymbol method, HashSet<ISymbol> seen)
    {
        IEnumerable<IOperation> operations = seen.Add(method.OriginalDefinition) ? Readable(method).Descendants() : [];
        return operations.SelectMany(operation => operation switch
        {
            IInvocationOperation call => AssignedStatics(call.TargetMethod, seen),
            _ when Start(operation) is IMemberReferenceOperation { Instance: null } start && Usage.IsReplaced(operation) => [start.Member],
            _ => [],
        });
    }
}
