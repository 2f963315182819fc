using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace DaruffGen.Generator.Tests;

/// <summary>Compiles source through the generator, as a user's build would.</summary>
internal static class Harness
{
    private const string GlobalUsings = "global using System; global using System.Collections.Generic; global using System.Linq; global using DaruffGen;";

    private static readonly CSharpParseOptions Language = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System.*.dll")
            .Append(typeof(TaylorMap).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Runs the generator on one file, named Model.cs.</summary>
    public static Generated Generate(string source) => Generate(Compile(("Model.cs", source)));

    /// <summary>The same compilation, in which every method becomes a routine if it can.</summary>
    public static CSharpCompilation WithRoutines(this CSharpCompilation compilation) => compilation.RemoveAllSyntaxTrees().AddSyntaxTrees(
        compilation.SyntaxTrees.Select(tree =>
            CSharpSyntaxTree.ParseText(tree.GetText(), Language.WithPreprocessorSymbols("DARUFFGEN_ROUTINES"), tree.FilePath)));

    public static Generated Generate(CSharpCompilation compilation)
    {
        GeneratorDriver driver = Driver().RunGeneratorsAndUpdateCompilation(compilation, out Compilation output, out ImmutableArray<Diagnostic> diagnostics);
        return new Generated(driver, output, diagnostics);
    }

    public static GeneratorDriver Driver() => CSharpGeneratorDriver.Create(
        [new DaruffGenerator().AsSourceGenerator()], parseOptions: Language, driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    public static SyntaxTree Parse(string path, string source) => CSharpSyntaxTree.ParseText(source, Language, path);

    public static CSharpCompilation Compile(params IEnumerable<(string Path, string Source)> files) => CSharpCompilation.Create(
        "Models",
        [.. files.Select(file => Parse(file.Path, file.Source)), Parse("Usings.cs", GlobalUsings)],
        References,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999));
}

/// <summary>What the generator made of a compilation.</summary>
/// <param name="Diagnostics">The generator's own, including those that a pragma suppresses.</param>
internal sealed record Generated(GeneratorDriver Driver, Compilation Output, ImmutableArray<Diagnostic> Diagnostics)
{
    /// <summary>The generated files, one after another.</summary>
    public string Text => string.Concat(Driver.GetRunResult().GeneratedTrees);

    /// <summary>Builds and loads the result, which must have no error, and no warning from the generator or in its files.</summary>
    public Assembly Load(OptimizationLevel level = OptimizationLevel.Debug)
    {
        using var image = new MemoryStream();
        EmitResult result = Output.WithOptions(Output.Options.WithOptimizationLevel(level)).Emit(image);
        IEnumerable<Diagnostic> faults = result.Diagnostics.Where(fault => fault.Severity == DiagnosticSeverity.Error
            || (fault.Severity == DiagnosticSeverity.Warning && fault.Id != "CS1591" && fault.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true));
        string[] report = [.. Diagnostics.Where(fault => !fault.IsSuppressed).Concat(faults).Take(40).Select(Describe)];
        Assert.True(report.Length == 0, string.Join('\n', report));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    }

    private static string Describe(Diagnostic fault) =>
        $"{fault}\n    {fault.Location.SourceTree?.GetText().Lines[fault.Location.GetLineSpan().StartLinePosition.Line].ToString().Trim()}";
}
