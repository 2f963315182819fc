using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>The type arguments of an inlined call, which turn the symbols of a generic body into concrete ones.</summary>
internal sealed class TypeMap(Compilation compilation, ImmutableDictionary<ISymbol, ITypeSymbol>? known = null)
{
    private readonly ImmutableDictionary<ISymbol, ITypeSymbol> arguments = known
        ?? ImmutableDictionary.Create<ISymbol, ITypeSymbol>(SymbolEqualityComparer.Default);

    public TypeMap Enter(ISymbol member)
    {
        ImmutableDictionary<ISymbol, ITypeSymbol> all = arguments;

        // A lambda or a local function keeps the type arguments of the method around it.
        foreach (INamedTypeSymbol type in (member.ContainingSymbol as INamedTypeSymbol)?.AndContainers() ?? [])
        {
            Add(type.OriginalDefinition.TypeParameters, type.TypeArguments);
        }

        if (member is IMethodSymbol method)
        {
            Add(Sources.Definition(method).TypeParameters, method.TypeArguments);
        }

        return all == arguments ? this : new TypeMap(compilation, all);

        void Add(ImmutableArray<ITypeParameterSymbol> parameters, ImmutableArray<ITypeSymbol> types)
        {
            for (int i = 0; i < parameters.Length; i++)
            {
                all = all.SetItem(parameters[i], types[i]);
            }
        }
    }

    public ITypeSymbol Resolve(ITypeSymbol type) => arguments.IsEmpty ? type : type switch
    {
        ITypeParameterSymbol => arguments.TryGetValue(type, out ITypeSymbol? argument) ? argument : type,
        IArrayTypeSymbol array => compilation.CreateArrayTypeSymbol(Resolve(array.ElementType), array.Rank),
        INamedTypeSymbol { IsGenericType: true, IsAnonymousType: false } named when !named.IsExtensionBlock() => ResolveNamed(named),
        _ => type,
    };

    public T Member<T>(T member)
        where T : class, ISymbol
    {
        if (arguments.IsEmpty)
        {
            return member;
        }

        ISymbol found = member is IFieldSymbol { CorrespondingTupleField: { } element } ? element : member;
        if (member.ContainingSymbol is INamedTypeSymbol { IsGenericType: true } owner)
        {
            ImmutableArray<ISymbol> candidates = Resolve(owner).GetMembers(found.Name);
            bool IsSame(ISymbol candidate) => owner.IsTupleType || candidate.OriginalDefinition.Is(member.OriginalDefinition);
            found = candidates.FirstOrDefault(IsSame) ?? member;
        }

        return (T)(member is IMethodSymbol { IsGenericMethod: true } method
            ? ((IMethodSymbol)found).ConstructedFrom.Construct([.. method.TypeArguments.Select(Resolve)])
            : found);
    }

    private INamedTypeSymbol ResolveNamed(INamedTypeSymbol type)
    {
        INamedTypeSymbol definition = type.ContainingType is { } outer
            ? Resolve(outer).GetTypeMembers(type.Name, type.Arity)[0]
            : type.OriginalDefinition;
        return type.Arity == 0 ? definition : definition.Construct([.. type.TypeArguments.Select(Resolve)]);
    }
}
