using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using DaruffGen.Generator.Libraries;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;

namespace DaruffGen.Generator.Tests;

/// <summary>A class library that was built with the generator, in each form that another project may get it in.</summary>
internal sealed class ClassLibrary
{
    private readonly Compilation output;

    /// <param name="generated">Stands for another generator's output, which ours does not see.</param>
    public ClassLibrary(string name, string source, string generated = "", params MetadataReference[] references)
    {
        CSharpCompilation input = Harness.Compile(($"/home/author/{name}.cs", source)).WithAssemblyName(name).AddReferences(references);
        Generated result = Harness.Generate(input);
        Assert.Empty(result.Diagnostics);
        output = result.Output.AddSyntaxTrees(Harness.Parse("Other.g.cs", generated));
        Image = Emit(new EmitOptions());
        Package = MetadataReference.CreateFromImage(Image);
        Text = result.Text;
    }

    public string Text { get; }

    public byte[] Image { get; }

    public MetadataReference Package { get; }

    /// <summary>What a build gets for a project reference.</summary>
    public MetadataReference ReferenceAssembly =>
        MetadataReference.CreateFromImage(Emit(new EmitOptions(true, includePrivateMembers: false)));

    /// <summary>What an editor gets for a project reference.</summary>
    public MetadataReference InEditor => output.ToMetadataReference();

    public static Generated Use(string source, params MetadataReference[] references) =>
        Harness.Generate(Harness.Compile(("Model.cs", source)).AddReferences(references));

    public static Assembly Load(Generated generated, params ClassLibrary[] libraries)
    {
        Assembly assembly = generated.Load();
        foreach (ClassLibrary library in libraries)
        {
            AssemblyLoadContext.GetLoadContext(assembly).LoadFromStream(new MemoryStream(library.Image));
        }

        return assembly;
    }

    /// <summary>What the library's build reports once all generated code is there.</summary>
    public Task<ImmutableArray<Diagnostic>> Analyze() => output.WithAnalyzers([new SharedSourceAnalyzer()]).GetAnalyzerDiagnosticsAsync();

    private byte[] Emit(EmitOptions options)
    {
        using var image = new MemoryStream();
        EmitResult result = output.Emit(image, options: options);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(fault => fault.Severity == DiagnosticSeverity.Error)));
        return image.ToArray();
    }
}
