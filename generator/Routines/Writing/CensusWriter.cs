using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes the statements that show a <c>Census</c> every double that some variables can reach.</summary>
internal sealed class CensusWriter(Twin twin, RoutineParts parts)
{
    private const int Deepest = 4;

    /// <summary>Null if one of them has a type whose contents cannot be listed.</summary>
    public string? Show(string census, IEnumerable<ISymbol> variables) => All(
        from variable in variables
        let type = twin.Types.Resolve(variable switch { ILocalSymbol local => local.Type, ITypeSymbol self => self, _ => variable.ValueType() })
        orderby type.Name == "List"
        select Show(census, variable is ITypeSymbol ? twin.Self : variable.EscapedName(), type, Deepest));

    private static string? All(IEnumerable<string?> statements) => statements.ToList() is var all && all.Contains(null) ? null : string.Join(" ", all);

    private static bool IsFlat(ITypeSymbol type) => type is { IsUnmanagedType: true, IsRefLikeType: false } && !type.IsNullable();

    private static bool HoldsNoDoubles(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum || (!type.IsDouble() && type.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_UIntPtr);

    private string? Show(string census, string value, ITypeSymbol type, int depth)
    {
        ITypeSymbol? element = type.Element();
        return type switch
        {
            _ when HoldsNoDoubles(type) => "",
            _ when IsFlat(type) => $"{census}.Show({value});",
            _ when depth == 0 || !parts.Reach.Can(type) => null,
            _ when type.IsNullable() => Show(census, $"{value}.GetValueOrDefault()", element!, depth - 1),
            IArrayTypeSymbol when IsFlat(element!) => $"{census}.ShowArray<{parts.Reach.Name(element!)}>({value});",
            _ when type.IsSpan() && IsFlat(element!) => $"{census}.ShowAll<{parts.Reach.Name(element!)}>({value});",
            _ when type is IArrayTypeSymbol || type.IsSpan() || (Containers.IsContainer(type) && type.Name is "List" or "Queue" or "Stack") =>
                Elements(census, value, type, depth),
            INamedTypeSymbol named when named.IsTupleType || (parts.Sources.Has(named) && IsExact(named)) => Fields(census, value, named, depth),
            _ => null,
        };
    }

    private string? Elements(string census, string value, ITypeSymbol type, int depth)
    {
        string item = twin.Fresh("item");
        return Show(census, item, type.Element()!, depth - 1) is { } each ? IfPresent(value, type, $"foreach (var {item} in {value}) {{ {each} }}") : null;
    }

    private static string IfPresent(string value, ITypeSymbol type, string statements) =>
        type.IsValueType ? statements : $"if ({value} is not null) {{ {statements} }}";

    // No object of the routine's has a type that derives from it, and the state is in no other.
    private bool IsExact(INamedTypeSymbol type) => type.IsValueType || (type.TypeKind == TypeKind.Class && !type.IsAbstract
        && type.AndBases().All(owner => owner.SpecialType == SpecialType.System_Object || parts.Sources.Has(owner))
        && !parts.Analysis.Created.Any(other => !other.Is(type) && other.AndBases().Any(type.Is)));

    private string? Fields(string census, string value, INamedTypeSymbol type, int depth)
    {
        IEnumerable<IFieldSymbol> fields = type.IsTupleType
            ? type.TupleElements
            : type.AndBases().SelectMany(owner => owner.GetMembers()).OfType<IFieldSymbol>().Where(field => !field.IsStatic && parts.Sources.Has(field));
        string? shown = All(fields.Select(field =>
            field.CanBeReferencedByName && parts.Reach.Can(field) ? Show(census, $"{value}.{field.EscapedName()}", field.Type, depth - 1)
            : parts.Reach.HasAccessor(field) && parts.Reach.Can(field.Type) ? Show(census, parts.Reach.Field(field, value), field.Type, depth - 1)
            : null));
        return shown is null ? null : IfPresent(value, type, shown);
    }
}
