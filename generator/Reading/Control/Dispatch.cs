using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Finds the method that a virtual or interface call reaches.</summary>
internal static class Dispatch
{
    /// <param name="isKnown">False when the object may be of a derived type that overrides the method again.</param>
    public static IMethodSymbol Resolve(IMethodSymbol method, Value receiver, out bool isKnown)
    {
        IMethodSymbol? found = method.CanBeOverridden() && receiver.Type is { } type ? Implementation(method, type) : method;
        bool isExactType = receiver is not Opaque || receiver.Type!.IsSealed || receiver.Type.IsValueType;
        bool isFinal = found is not null && !found.CanBeOverridden() && method.ContainingType.TypeKind != TypeKind.Interface;
        isKnown = found is { IsAbstract: false } && (isExactType || isFinal);
        return found ?? method;
    }

    public static IMethodSymbol? Implementation(IMethodSymbol method, ITypeSymbol type)
    {
        IMethodSymbol? declared = method.ContainingType.TypeKind == TypeKind.Interface
            ? type.FindImplementationForInterfaceMember(method.ConstructedFrom) as IMethodSymbol
            : method.ConstructedFrom;
        IEnumerable<ISymbol> candidates = declared is null ? [] : type.AndBases().SelectMany(owner => owner.GetMembers(declared.Name));
        IMethodSymbol? found = candidates.OfType<IMethodSymbol>().FirstOrDefault(candidate => Overrides(candidate, declared!)) ?? declared;
        return method.IsGenericMethod ? found?.Construct([.. method.TypeArguments]) : found;
    }

    private static bool Overrides(IMethodSymbol? candidate, IMethodSymbol method) =>
        candidate is not null
        && (candidate.OriginalDefinition.Is(method.OriginalDefinition) || Overrides(candidate.OverriddenMethod, method));
}
