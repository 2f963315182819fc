using DaruffGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>What generated code can name from inside the model's type.</summary>
internal sealed class Visibility(INamedTypeSymbol host, Compilation compilation, Sources sources, Cursor cursor)
{
    /// <summary>The type that the generated code stands in.</summary>
    public INamedTypeSymbol Host => host;

    public static string MemberName(ISymbol member) =>
        (member as IFieldSymbol)?.CorrespondingTupleField?.Name ?? member.Declared().EscapedName();

    public bool CanReach(ISymbol symbol, ITypeSymbol? through = null) =>
        compilation.IsSymbolAccessibleWithin(symbol, host, through) && !IsHidden(symbol);

    public string Name(ITypeSymbol type) => CanReach(type) ? type.FullName() : throw OutOfReach(type);

    public ProblemException OutOfReach(ISymbol symbol) => cursor.Error(Rules.Inaccessible, symbol, host);

    /// <summary>Whether a field can be read by its name, or by that of its automatic property.</summary>
    public bool IsNamed(ISymbol member, ITypeSymbol? owner) => member.Declared() switch
    {
        IPropertySymbol { GetMethod: { } getter } property =>
            sources.Body(getter) is null && CanReach(getter, owner) && property.CanBeReferencedByName && !property.CanBeOverridden(),
        var declared => declared is IFieldSymbol && CanReach(declared, owner),
    };

    /// <summary>Whether a field can be named as a variable.</summary>
    public bool IsVariable(ISymbol member, ITypeSymbol? owner) => member.Declared() is IFieldSymbol && IsNamed(member, owner);

    /// <summary>Whether a <c>with</c> expression can set a field, and do nothing else.</summary>
    public bool IsSettable(ISymbol member) => member.Declared() switch
    {
        IPropertySymbol property => property.SetMethod is { } setter && CanReach(setter) && sources.Body(setter) is null,
        var declared => declared is IFieldSymbol { IsReadOnly: false } && CanReach(declared),
    };

    private static bool IsHidden(ISymbol? symbol) => symbol switch
    {
        null or INamespaceSymbol or ITypeParameterSymbol => false,
        IArrayTypeSymbol array => IsHidden(array.ElementType),
        INamedTypeSymbol { IsFileLocal: true } or INamedTypeSymbol { IsAnonymousType: true } => true,
        INamedTypeSymbol type => type.TypeArguments.Any(IsHidden) || IsHidden(type.ContainingType),
        _ => IsHidden(symbol.ContainingType),
    };
}
