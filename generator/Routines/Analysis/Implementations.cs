using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Finds the types in the source that an object behind an interface or a base class may have.</summary>
internal sealed class Implementations(Sources sources)
{
    private List<INamedTypeSymbol> Types => field ??= [.. sources.Assemblies.SelectMany(assembly => Within(assembly.GlobalNamespace))];

    /// <summary>Those whose implementation of a method has source.</summary>
    public IEnumerable<INamedTypeSymbol> Of(ITypeSymbol declared, IMethodSymbol method) =>
        from type in Types.Select(type => Closed(type, declared)).OfType<INamedTypeSymbol>()
        where !type.IsAbstract && !type.IsRefLikeType && type.AndBases().Concat(type.AllInterfaces).Any(declared.Is)
        where Dispatch.Implementation(method, type) is { IsAbstract: false } found && sources.Has(found)
        select type;

    private static IEnumerable<INamedTypeSymbol> Within(INamespaceOrTypeSymbol scope) => scope.GetMembers().OfType<INamespaceOrTypeSymbol>()
        .SelectMany(member => member is INamedTypeSymbol type ? Within(type).Prepend(type) : Within(member));

    // A generic type is tried with the type arguments of what it is to implement, as in Drag<T> : IForce<T>.
    private static INamedTypeSymbol? Closed(INamedTypeSymbol type, ITypeSymbol declared) =>
        !type.IsGenericType ? type
        : declared is INamedTypeSymbol { Arity: > 0 } named && named.Arity == type.Arity && type.ContainingType is not { IsGenericType: true }
            ? type.Construct([.. named.TypeArguments])
            : null;
}
