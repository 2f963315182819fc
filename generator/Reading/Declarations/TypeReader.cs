using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Reading;

/// <summary>Describes the type that generated code is added to.</summary>
internal static class TypeReader
{
    private const int MaxHintLength = 100;

    public static TypeSpec Read(INamedTypeSymbol type)
    {
        List<INamedTypeSymbol> nesting = [.. type.AndContainers().Reverse()];
        string space = type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString();
        IEnumerable<string> taken = nesting.SelectMany(part => part.TypeParameters).Select(parameter => parameter.Name)
            .Concat(type.GetMembers().Where(member => member is { IsImplicitlyDeclared: false, CanBeReferencedByName: true }).Select(member => member.Name));
        return new TypeSpec(space, new(nesting.Select(Declaration)), Name(type), type.FullName(), new(taken.Distinct().OrderBy(name => name, StringComparer.Ordinal)));
    }

    /// <summary>A file name for this type. File names ignore letter case and C# does not, so it ends in a checksum of the exact name.</summary>
    public static string HintName(INamedTypeSymbol type, string suffix)
    {
        string exact = $"{type.FullName()}.{suffix}", plain = $"{type.Name}.{suffix}";
        uint checksum = exact.Aggregate(2166136261, (hash, letter) => unchecked((hash ^ letter) * 16777619));
        return FormattableString.Invariant($"{new string([.. plain.Select(letter => char.IsLetterOrDigit(letter) || letter == '.' ? letter : '_').Take(MaxHintLength)])}.{checksum:x8}.g.cs");
    }

    /// <summary>Refuses a member, or the type's own name, that generated code would declare again.</summary>
    public static void RequireFree(INamedTypeSymbol type, Func<ISymbol, bool> clashes, string generated)
    {
        if (type.GetMembers().Concat(type.TypeParameters).Append(type).FirstOrDefault(member => !member.IsImplicitlyDeclared && clashes(member)) is { } member)
        {
            throw new ProblemException(member.Locations[0], Rules.NameClash, member.Name, generated);
        }
    }

    public static void RequireFreePrefix(INamedTypeSymbol type, string prefix) =>
        RequireFree(type, member => !member.Is(type) && member.Name.StartsWith(prefix, StringComparison.Ordinal), $"the generated members whose names begin with '{prefix}'");

    private static string Name(INamedTypeSymbol type) =>
        type.EscapedName() + (type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(parameter => Variance(parameter) + parameter.EscapedName()))}>");

    private static string Variance(ITypeParameterSymbol parameter) => parameter.Variance switch { VarianceKind.In => "in ", VarianceKind.Out => "out ", _ => "" };

    private static string Declaration(INamedTypeSymbol type)
    {
        if (type.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is not TypeDeclarationSyntax syntax || type.IsExtensionBlock())
        {
            throw new ProblemException(type.Locations[0], Rules.NotExtensible, type, "move the method to a partial class");
        }

        if (type.IsFileLocal || !syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
        {
            throw new ProblemException(type.Locations[0], Rules.NotExtensible, type, type.IsFileLocal ? "replace its 'file' modifier by 'internal'" : "declare it 'partial'");
        }

        string kind = type.TypeKind == TypeKind.Interface ? "interface" : type.IsValueType ? "struct" : "class";
        return $"partial {(type.IsRecord ? "record " : "")}{kind} {Name(type)}";
    }
}
