using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>Methods without source that are generic in their number type, and so can be called with one that follows the state.</summary>
internal static class GenericMath
{
    /// <summary>Whether the method is used with double, and each value that holds its numbers can be converted.</summary>
    public static bool Fits(IMethodSymbol method)
    {
        IMethodSymbol definition = method.OriginalDefinition;
        ITypeSymbol[] arguments = [.. method.ContainingType.TypeArguments, .. method.TypeArguments];
        ITypeParameterSymbol[] parameters = [.. definition.ContainingType.TypeParameters, .. definition.TypeParameters];
        bool hasInstance = !method.IsStatic && Mentions(definition.ContainingType);
        return parameters.Any(IsNumber)
            && parameters.Zip(arguments, (parameter, argument) => !IsNumber(parameter) || argument.IsDouble()).All(fits => fits)
            && (!hasInstance || method.ContainingType.IsUnmanagedType)
            && method.RefKind == RefKind.None && !method.ValueType().IsRefLikeType
            && CanConvert(definition.ValueType(), method.ValueType(), RefKind.None)
            && definition.Parameters.All(parameter => CanConvert(parameter.Type, method.Parameters[parameter.Ordinal].Type, parameter.RefKind));
    }

    /// <summary>Whether a type parameter asks for generic math, and for nothing that our number type lacks.</summary>
    public static bool IsNumber(ITypeParameterSymbol parameter) =>
        parameter.ConstraintTypes.Any(constraint => constraint.ContainingNamespace?.Path() == "System.Numerics")
        && parameter.ConstraintTypes.All(constraint => constraint.ContainingNamespace?.Path() is "System" or "System.Numerics"
            && constraint.Name is not ("IBinaryNumber" or "IBinaryFloatingPointIeee754" or "IBitwiseOperators" or "IConvertible"));

    public static bool Mentions(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol parameter => IsNumber(parameter),
        IArrayTypeSymbol array => Mentions(array.ElementType),
        INamedTypeSymbol named => named.TypeArguments.Any(Mentions),
        _ => false,
    };

    private static bool CanConvert(ITypeSymbol generic, ITypeSymbol actual, RefKind passing) =>
        !Mentions(generic)
        || (actual.IsUnmanagedType && !actual.IsRefLikeType && !actual.IsNullable())
        || (passing == RefKind.None && (actual.IsSpan() || actual is IArrayTypeSymbol { Rank: 1 }) && actual.Element()!.IsUnmanagedType)
        || (passing == RefKind.None && generic is INamedTypeSymbol { Name: "Func", TypeArguments: [ITypeParameterSymbol x, ITypeParameterSymbol y] }
            && IsNumber(x) && IsNumber(y));
}
