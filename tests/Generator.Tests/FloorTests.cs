using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Tests;

/// <summary>The runtime has two namespaces, so only its folders show who may use whom.</summary>
public class FloorTests
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading;";

    private static readonly string[] Floors =
    [
        "Annotations", "Numerics", "Algebra", "Functions", "Kernels", "Numbers", "Routines", "Maps", "Integration", "Models", "Options",
        "Ensembles", "Transport", "Trajectories", "Densities", "Inference", "History", "Smoothing", "Storage", "Filters", "Fitting", "Open",
    ];

    private static string Runtime => Path.Combine(VerifyTests.AttributeReader.GetProjectDirectory(typeof(FloorTests).Assembly), "..", "..", "runtime");

    [Fact]
    public void EachFolderOfTheRuntimeUsesOnlyThoseBelowIt()
    {
        SyntaxTree[] trees = [.. SourceFiles().Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(Runtime, file)), path: file))];
        Assert.Equal(Floors.Order(), trees.Select(FolderOf).Distinct().Order());

        CSharpCompilation compilation = CSharpCompilation.Create(
            "Floors",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System.*.dll")
                .Where(file => !file.Contains("Native", StringComparison.Ordinal))
                .Select(file => MetadataReference.CreateFromFile(file)));
        (SyntaxTree User, SyntaxTree Used)[] uses = [.. trees.SelectMany(tree => FilesUsedBy(compilation, tree).Select(used => (tree, used)))];

        Assert.Contains(uses, use => FolderOf(use.User) == "Filters" && FolderOf(use.Used) == "Inference");
        string[] upward = [.. uses.Where(use => FloorOf(use.Used) > FloorOf(use.User)).Select(use => $"{use.User.FilePath} uses {use.Used.FilePath}")];
        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    private static IEnumerable<string> SourceFiles() =>
        Directory.GetFiles(Runtime, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Runtime, file))
            .Where(file => file.Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"));

    private static IEnumerable<SyntaxTree> FilesUsedBy(Compilation compilation, SyntaxTree tree)
    {
        SemanticModel model = compilation.GetSemanticModel(tree);
        return tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            .Select(name => model.GetSymbolInfo(name).Symbol)
            .Where(symbol => symbol is not (null or INamespaceSymbol))
            .Select(symbol => symbol.OriginalDefinition.DeclaringSyntaxReferences.Select(reference => reference.SyntaxTree))
            .Select(parts => parts.MinBy(FloorOf)) // A partial type begins on its lowest floor; its members count by themselves.
            .OfType<SyntaxTree>()
            .Distinct();
    }

    private static string FolderOf(SyntaxTree tree) => tree.FilePath.Split(Path.DirectorySeparatorChar)[0];

    private static int FloorOf(SyntaxTree tree) => Array.IndexOf(Floors, FolderOf(tree));
}
