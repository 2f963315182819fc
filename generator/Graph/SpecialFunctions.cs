using System.Reflection;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Graph;

/// <summary><c>DaMath.Name(x)</c> or, with an index, <c>DaMath.Name(n, x)</c>.</summary>
internal sealed record SpecialFunction(string Name, bool HasIndex);

/// <summary>
/// The members of <c>DaMath</c> in runtime/Numbers/Special, whose files the build embeds here. Each has a method of the
/// same name in <c>Series</c>, from which its expansion and its slope both come.
/// </summary>
internal static class SpecialFunctions
{
    private const string ResourcePrefix = "Special/";

    public static IReadOnlyList<SpecialFunction> All { get; } = Read();

    /// <summary>A primitive for each function, and one for its slope.</summary>
    public static IEnumerable<Primitive> Primitives => All.SelectMany(PrimitivesOf);

    private static Primitive[] PrimitivesOf(SpecialFunction function)
    {
        string name = function.Name, slope = name + "Slope";
        Primitive value = function.HasIndex
            ? new(name, f => [f.X.Call(slope, f.Y), null], Arity: 2, Host: Functions.Series)
            : new(name, f => [f.X.Call(slope)], Host: Functions.DaMath);
        Term?[] NoPartials(Terms _) => throw new InvalidOperationException($"{slope} has no derivative.");
        return [value, new(slope, NoPartials, Arity: value.Arity, SlopeOf: name)];
    }

    private static List<SpecialFunction> Read()
    {
        Assembly generator = typeof(SpecialFunctions).Assembly;
        return
        [
            .. generator.GetManifestResourceNames()
                .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
                .SelectMany(resource => DeclaredIn(generator, resource))
                .OrderBy(function => function.Name, StringComparer.Ordinal),
        ];
    }

    private static IEnumerable<SpecialFunction> DeclaredIn(Assembly generator, string resource)
    {
        using var reader = new StreamReader(generator.GetManifestResourceStream(resource));
        return
            from method in SyntaxFactory.ParseCompilationUnit(reader.ReadToEnd()).DescendantNodes().OfType<MethodDeclarationSyntax>()
            where method.Parent is ClassDeclarationSyntax { Identifier.Text: "DaMath" }
            where method.Modifiers.Any(modifier => modifier.Text == "public")
            let parameters = string.Join(", ", method.ParameterList.Parameters.Select(parameter => parameter.Type))
            where parameters is "double" or "int, double"
            select new SpecialFunction(method.Identifier.Text, HasIndex: parameters != "double");
    }
}
