using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Tests;

/// <summary>Models with side effects, aliasing and calls into another assembly, from Models/Effects.</summary>
public class RightOrRefusedTests
{
    private const double Step = 1e-6;

    private static readonly double[] Points = [0.7, -1.3, 2.1];

    private static readonly Lazy<(byte[] Foreign, byte[] Models)> Images = new(Build);

    public static TheoryData<string, string> Programs(string space)
    {
        var programs = new TheoryData<string, string>();
        foreach (var method in Harness.Parse(space, Read(space).Source).GetRoot().DescendantNodes().OfType<MethodDeclarationSyntax>())
        {
            if (method.AttributeLists.ToString().StartsWith("[Taylor", StringComparison.Ordinal))
            {
                programs.Add($"{space}.{((TypeDeclarationSyntax)method.Parent).Identifier.Text}", method.Identifier.Text);
            }
        }

        return programs;
    }

    [Theory]
    [MemberData(nameof(Programs), "Unrolled")]
    public void TheExpansionFollowsThePlainMethodCallAfterCall(string type, string name)
    {
        CompiledModel plain = Load(type, name), shifted = Load(type, name), expanded = Load(type, name);
        foreach (double x in Points)
        {
            double value = 0;
            if (Record.Exception(() => value = plain.Plain(x)[0]) is not null)
            {
                Assert.ThrowsAny<Exception>(() => expanded.Expand(x));
                return;
            }

            TaylorMap map = expanded.Expand(x);
            Assert.Equal(value, map.Coefficient(0, 0), 1e-12);
            Assert.Equal((shifted.Plain(x + Step)[0] - value) / Step, map.Coefficient(0, 1), 1e-4);
        }
    }

    // Build has checked that a method gets no expansion only with an error.
    [Theory]
    [MemberData(nameof(Programs), "MayBeRefused")]
    public void WhatIsNotRefusedIsRight(string type, string name)
    {
        if (LoadAssembly().GetType(type).GetMethod(name + "Taylor") is not null)
        {
            TheExpansionFollowsThePlainMethodCallAfterCall(type, name);
        }
    }

    [Fact]
    public void APublicReadOnlyFieldIsReadAtRunTime()
    {
        CompiledModel model = Load("Unrolled.Settings", "All");

        model.Set("Drag", 3.0);

        Assert.Equal(3 + 2 + 2, model.Expand(1).Coefficient(0, 1));
    }

    [Theory]
    [InlineData("hidden", 1.0, "'Settings.hidden'", "remove 'readonly'")]
    [InlineData("Count", 3, "'Settings.Count'", "remove 'readonly'")]
    [InlineData("table", new[] { 1.0, 1.0 }, "'Settings.table'", "remove 'readonly'")]
    [InlineData("<Mass>k__BackingField", 1.0, "'Settings.Mass'", "give it a setter")]
    [InlineData("<Gains>k__BackingField", new[] { 1.0 }, "'Settings.Gains'", "give it a setter")]
    public void AFoldedFieldThatReflectionSetsIsAnError(string field, object value, string name, string fix)
    {
        CompiledModel model = Load("Unrolled.Settings", "All");
        model.Set(field, value);

        string message = Assert.Throws<InvalidOperationException>(() => model.Expand(1)).Message;

        Assert.Contains(name, message);
        Assert.Contains(fix, message);
    }

    [Fact]
    public async Task CallsThatMayHaveEffectsRunOneThreadAtATime()
    {
        CompiledModel model = Load("Unrolled.Settings", "Exclusive");
        double Repeat() => Enumerable.Range(0, 20).Sum(_ => model.Expand(1).Coefficient(0, 1));

        double[] sums = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Factory.StartNew(Repeat, TaskCreationOptions.LongRunning)));

        Assert.All(sums, sum => Assert.Equal(20, sum));
    }

    private static (string Path, string Source) Read(string name) =>
        (name + ".cs", File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Models", "Effects", name + ".cs")));

    private static (byte[] Foreign, byte[] Models) Build()
    {
        byte[] foreign = Emit(Harness.Compile(Read("Foreign")).WithAssemblyName("Foreign"));
        var models = Harness.Compile(Read("Unrolled"), Read("MayBeRefused")).AddReferences(MetadataReference.CreateFromImage(foreign));
        Generated generated = Harness.Generate(models);

        Diagnostic[] errors = [.. generated.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)];
        Diagnostic[] wrong = [.. errors.Where(error => error.Id == "DG021" || error.Location.SourceTree.FilePath != "MayBeRefused.cs")];
        Assert.True(wrong.Length == 0, string.Join('\n', wrong.AsEnumerable()));
        int programs = Programs("Unrolled").Count + Programs("MayBeRefused").Count;
        int expansions = generated.Output.GetSymbolsWithName(name => name.EndsWith("Taylor", StringComparison.Ordinal)).Count();
        Assert.InRange(programs - expansions, 0, errors.Length);
        return (foreign, Emit(generated.Output));
    }

    private static byte[] Emit(Compilation compilation)
    {
        using var image = new MemoryStream();
        IEnumerable<Diagnostic> errors = compilation.Emit(image).Diagnostics.Where(fault => fault.Severity == DiagnosticSeverity.Error);
        Assert.True(!errors.Any(), string.Join('\n', errors));
        return image.ToArray();
    }

    // Each load has its own static fields.
    private static Assembly LoadAssembly()
    {
        var context = new AssemblyLoadContext(null);
        context.LoadFromStream(new MemoryStream(Images.Value.Foreign));
        return context.LoadFromStream(new MemoryStream(Images.Value.Models));
    }

    private static CompiledModel Load(string type, string name) => CompiledModel.Load(LoadAssembly(), type, name);
}
