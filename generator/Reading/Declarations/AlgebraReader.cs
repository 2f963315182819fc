using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads a <c>[DifferentialAlgebra]</c> struct.</summary>
internal static class AlgebraReader
{
    public const string Attribute = "DifferentialAlgebra";

    public static Output<AlgebraSpec> Read(INamedTypeSymbol type)
    {
        Annotation annotation = Annotation.On(type, Attribute)!;
        int variables = annotation.Required("Variables"), order = annotation.Order(variables, "Variables");
        TypeSpec spec = TypeReader.Read(type);
        string? excess = type.IsRefLikeType ? "'ref' modifier"
            : type.DeclaringSyntaxReferences.Any(part => part.GetSyntax() is TypeDeclarationSyntax { ParameterList: not null }) ? "primary constructor"
            : type.GetAttributes().Select(other => other.AttributeClass?.Name).FirstOrDefault(name => name is "StructLayoutAttribute" or "InlineArrayAttribute");
        if (excess is not null)
        {
            throw new ProblemException(type.Locations[0], Rules.NotExtensible, type, $"its value is its coefficients alone, so remove its {excess}");
        }

        if (Objects.FieldsOf(type).FirstOrDefault() is { } field)
        {
            throw new ProblemException(field.Locations[0], Rules.NotExtensible, type, $"its value is its coefficients alone, so remove '{field.Declared().Name}'");
        }

        return new(TypeReader.HintName(type, "Algebra"), type.Name, new AlgebraSpec(spec, variables, order));
    }
}
