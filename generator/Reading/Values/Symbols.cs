using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Reading;

/// <summary>Questions about symbols that the whole reader asks.</summary>
internal static class Symbols
{
    // TypeKind.Extension, which the Roslyn we build against has only as an experiment.
    private const int ExtensionBlock = 14;

    // Code that is being typed can have a struct that contains itself.
    private const int MaxNesting = 8;

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    public static bool IsDouble(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Double;

    public static bool IsBoolean(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    public static bool IsWhole([NotNullWhen(true)] this ITypeSymbol? type) => type is not null && IntegerType.Of(type) is not null;

    public static bool IsOtherReal([NotNullWhen(true)] this ITypeSymbol? type) =>
        type?.SpecialType is SpecialType.System_Single or SpecialType.System_Decimal;

    public static bool IsNumber([NotNullWhen(true)] this ITypeSymbol? type) => type.IsDouble() || type.IsWhole() || type.IsOtherReal();

    public static bool IsNullable(this ITypeSymbol? type) => type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool IsSpan(this ITypeSymbol? type) =>
        type is { IsRefLikeType: true } && type.Path() is "System.Span" or "System.ReadOnlySpan";

    public static bool IsExtensionBlock(this ISymbol symbol) => symbol is INamedTypeSymbol type && (int)type.TypeKind == ExtensionBlock;

    /// <summary>Whether a value of this type holds no reference through which anything could be changed.</summary>
    public static bool IsPlain(this ITypeSymbol type) => IsPlain(type, depth: 0);

    /// <summary>Whether this is a struct that its own methods may change.</summary>
    public static bool IsMutableStruct(this ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Struct, IsReadOnly: false, SpecialType: SpecialType.None, IsTupleType: false } && !type.IsNullable();

    public static bool IsWritten(this IParameterSymbol parameter) => parameter.RefKind is RefKind.Ref or RefKind.Out;

    public static bool CanBeOverridden(this ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed && !member.ContainingType.IsSealed;

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type.IsNullable() ? ((INamedTypeSymbol)type).TypeArguments[0] : type;

    /// <summary>The element of an array, or the one type argument of a span or a list.</summary>
    public static ITypeSymbol? Element(this ITypeSymbol? type) =>
        type is IArrayTypeSymbol array ? array.ElementType : type is INamedTypeSymbol { TypeArguments: [var element] } ? element : null;

    /// <summary>The dotted name without type arguments, such as "System.Span".</summary>
    public static string Path(this ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true }
            ? symbol.Name
            : $"{symbol.ContainingSymbol.Path()}.{symbol.Name}";

    /// <summary>The name by which the runtime finds a type.</summary>
    public static string RuntimeName(this INamedTypeSymbol type)
    {
        static string Nested(INamedTypeSymbol type) => type.ContainingType is { } outer ? $"{Nested(outer)}+{type.MetadataName}" : type.Path();
        return $"{Nested(type)}, {type.ContainingAssembly.Name}";
    }

    public static string FullName(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string EscapedName(this ISymbol symbol) =>
        SyntaxFacts.GetKeywordKind(symbol.Name) == SyntaxKind.None ? symbol.Name : "@" + symbol.Name;

    public static ITypeSymbol ValueType(this ISymbol member) => member switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol property => property.Type,
        IParameterSymbol parameter => parameter.Type,
        IMethodSymbol { MethodKind: MethodKind.Constructor } constructor => constructor.ContainingType,
        _ => ((IMethodSymbol)member).ReturnType,
    };

    public static AttributeData? Attribute(this ISymbol symbol, string path) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.Path() == path);

    public static IFieldSymbol? BackingField(this IPropertySymbol property) =>
        property.ContainingType.GetMembers($"<{property.Name}>k__BackingField").OfType<IFieldSymbol>().FirstOrDefault()
        ?? property.ContainingType.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => field.AssociatedSymbol.Is(property));

    /// <summary>The fields that a type declares, without the captured parameters of its primary constructor.</summary>
    public static IEnumerable<IFieldSymbol> InstanceFields(this INamedTypeSymbol type) => type.IsTupleType
        ? type.TupleElements
        : type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic && !field.Name.EndsWith(">P", StringComparison.Ordinal));

    /// <summary>The number of elements of an inline array, or null for any other type.</summary>
    public static int? InlineLength(this ITypeSymbol? type) => type is { IsValueType: true }
        ? type.Attribute("System.Runtime.CompilerServices.InlineArrayAttribute")?.ConstructorArguments.FirstOrDefault().Value as int?
        : null;

    public static ITypeSymbol InlineElement(this ITypeSymbol type) => ((INamedTypeSymbol)type).InstanceFields().First().Type;

    /// <summary>The field or property that the user wrote.</summary>
    public static ISymbol Declared(this ISymbol member) => (member as IFieldSymbol)?.AssociatedSymbol ?? member;

    public static IEnumerable<INamedTypeSymbol> AndBases(this ITypeSymbol type)
    {
        for (INamedTypeSymbol? next = type as INamedTypeSymbol ?? type.BaseType; next is not null; next = next.BaseType)
        {
            yield return next;
        }
    }

    /// <summary>The type and the types around it, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? next = type; next is not null; next = next.ContainingType)
        {
            yield return next;
        }
    }

    // A reference assembly hides the fields of a struct, so only those of tuples and of records are looked at.
    private static bool IsPlain(ITypeSymbol type, int depth) =>
        type.SpecialType is SpecialType.System_Void or SpecialType.System_String
        || (type is { IsValueType: true, IsRefLikeType: false } && (type.IsUnmanagedType || HasPlainFields(type, depth)));

    private static bool HasPlainFields(ITypeSymbol type, int depth) =>
        depth < MaxNesting && (type.IsTupleType || type.IsRecord)
        && type.GetMembers().OfType<IFieldSymbol>().All(field => field.IsStatic || IsPlain(field.Type, depth + 1));
}
