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
            return method;
        }

        if (!found.TryGetValue(method.OriginalDefinition, out ISymbol? effect) && sources.Body(method) is { } body)
        {
            // Entered first as harmless, which ends the search in a recursive method.
            found[method.OriginalDefinition] = null;
            bool ownsThis = method.MethodKind == MethodKind.Constructor;
            found[method.OriginalDefinition] = effect = body.Descendants().Select(operation => Find(operation, ownsThis)).FirstOrDefault(symbol => symbol is not null);
        }

        return effect;
    }

    /// <summary>Whether a method's own body assigns an element or a member of the object that it gets in a parameter.</summary>
    public bool WritesThrough(IMethodSymbol method, IParameterSymbol parameter) =>
        parameter.Type.IsReferenceType && sources.Body(method) is { } body && body.Descendants().SelectMany(Targets).Any(target =>
            target is not IParameterReferenceOperation && Start(target) is IParameterReferenceOperation start && start.Parameter.Is(Sources.Definition(method).Parameters[parameter.Ordinal]));

    private static IEnumerable<IOperation> Targets(IOperation operation) => operation switch
    {
        // Filling a cache on first use changes no result.
        ICoalesceAssignmentOperation => [],
        IAssignmentOperation { Target: ITupleOperation targets } => targets.Elements,
        IAssignmentOperation assignment => [assignment.Target],
        IIncrementOrDecrementOperation step => [step.Target],
        IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument => [argument.Value],
        _ => [],
    };

    // What is left of a.b[i].c without its members and elements. A member of this object, or a static one, is a start too.
    private static IOperation Start(IOperation operation) => operation switch
    {
        IMemberReferenceOperation { Instance: { } owner and not IInstanceReferenceOperation } => Start(owner),
        IArrayElementReferenceOperation element => Start(element.ArrayReference),
        _ => operation,
    };

    private static bool IsUnrepeatable(IMethodSymbol method) =>
        method.ContainingType.AndBases().Any(type => type.Path() is "System.Random" or "System.Security.Cryptography.RandomNumberGenerator"
            or "System.Diagnostics.Stopwatch" or "System.IO.TextReader" or "System.IO.BinaryReader" or "System.IO.Stream")
            ? method.MethodKind is not MethodKind.Constructor && method.Name != "get_Shared"
            : method.ContainingNamespace.Path().StartsWith("System", StringComparison.Ordinal)
                && method.Name is "get_Now" or "get_UtcNow" or "get_TickCount" or "get_TickCount64" or "NewGuid" or "Dequeue" or "TryDequeue" or "Pop" or "TryPop" or "MoveNext";

    private static ISymbol? Root(IOperation operation, bool ownsThis) => Start(operation) switch
    {
        IMemberReferenceOperation { Instance: null } member => member.Member,
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } } member when !ownsThis => member.Member,
        _ => null,
    };

    private ISymbol? Find(IOperation operation, bool ownsThis) => operation switch
    {
        IInvocationOperation call when IsShared(call.Instance, ownsThis) => Find(call.TargetMethod),
        IPropertyReferenceOperation { Property.GetMethod: { } getter } property when IsShared(property.Instance, ownsThis) => Find(getter),
        _ => Targets(operation).Select(target => Root(target, ownsThis)).FirstOrDefault(root => root is not null),
    };

    private static bool IsShared(IOperation? receiver, bool ownsThis) =>
        receiver is null || (receiver is IInstanceReferenceOperation && !ownsThis) || Root(receiver, ownsThis) is not null;
}
