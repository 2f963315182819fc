using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Looks for evident reasons why two equal calls would not give equal results.</summary>
internal sealed class SideEffects(Sources sources)
{
    private readonly Dictionary<ISymbol, ISymbol?> found = new(SymbolEqualityComparer.Default);

    /// <summary>The field or property that a call changes, or the library method that makes it unrepeatable; or null.</summary>
    public ISymbol? Find(IMethodSymbol method)
    {
        if (IsUnrepeatable(method))
        {
            return method.AssociatedSymbol ?? method;
        }

        if (!found.TryGetValue(method.OriginalDefinition, out ISymbol? effect) && sources.Body(method) is { } body)
        {
            // Entered first as harmless, which ends the search in a recursive method.
            found[method.OriginalDefinition] = null;
            bool ownsThis = method.MethodKind == MethodKind.Constructor || method.ContainingType.IsValueType;
            found[method.OriginalDefinition] = effect = body.Descendants().Select(operation => Find(operation, ownsThis)).FirstOrDefault(symbol => symbol is not null);
        }

        return effect;
    }

    private static bool IsUnrepeatable(IMethodSymbol method) =>
        method.ContainingType.AndBases().Any(type => type.Path() is "System.Random" or "System.Security.Cryptography.RandomNumberGenerator"
            or "System.Threading.Interlocked" or "System.Diagnostics.Stopwatch" or "System.IO.TextReader" or "System.IO.BinaryReader" or "System.IO.Stream")
            ? method.MethodKind is not MethodKind.Constructor && method.Name != "get_Shared"
            : method.ContainingNamespace.Path().StartsWith("System", StringComparison.Ordinal)
                && method.Name is "get_Now" or "get_UtcNow" or "get_TickCount" or "get_TickCount64" or "NewGuid" or "Dequeue" or "TryDequeue" or "Pop" or "TryPop" or "MoveNext";

    // The field or property of this object, or the static one, that an expression starts from.
    private static ISymbol? Root(IOperation? operation, bool ownsThis) => operation switch
    {
        IMemberReferenceOperation { Instance: null } member => member.Member,
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation self } member =>
            self.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance && !ownsThis ? member.Member : null,
        IMemberReferenceOperation member => Root(member.Instance, ownsThis),
        IArrayElementReferenceOperation element => Root(element.ArrayReference, ownsThis),
        _ => null,
    };

    private ISymbol? Find(IOperation operation, bool ownsThis) => operation switch
    {
        // Filling a cache on first use changes no result.
        ICoalesceAssignmentOperation => null,
        IAssignmentOperation { Target: ITupleOperation targets } => targets.Elements.Select(target => Root(target, ownsThis)).FirstOrDefault(root => root is not null),
        IAssignmentOperation assignment => Root(assignment.Target, ownsThis),
        IIncrementOrDecrementOperation step => Root(step.Target, ownsThis),
        IInvocationOperation call when IsShared(call.Instance, ownsThis) => Find(call.TargetMethod),
        IPropertyReferenceOperation { Property.GetMethod: { } getter } property when IsShared(property.Instance, ownsThis) => Find(getter),
        _ => null,
    };

    private static bool IsShared(IOperation? receiver, bool ownsThis) =>
        receiver is null || (receiver is IInstanceReferenceOperation && !ownsThis) || Root(receiver, ownsThis) is not null;
}
