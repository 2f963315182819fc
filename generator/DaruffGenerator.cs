using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Libraries;
using DaruffGen.Generator.Reading;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator;

/// <summary>
/// Generates the code for <c>[DifferentialAlgebra]</c>, <c>[Taylor]</c> and <c>[FilterModel]</c>. Reading runs after each edit, since a
/// helper may stand in any file; its result compares by content, so the costly emitting runs only for what has changed.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class DaruffGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        Register<INamedTypeSymbol, AlgebraSpec>(context, AlgebraReader.Attribute, (type, _) => AlgebraReader.Read(type), DaStructEmitter.Emit);
        Register<IMethodSymbol, TaylorSpec>(context, TaylorReader.Attribute, TaylorReader.Read, TaylorEmitter.Emit);
        Register<INamedTypeSymbol, ModelSpec>(context, ModelReader.Attribute, (type, reading) => new ModelReader(type, reading).Read(), ModelEmitter.Emit);
        foreach (string attribute in ModelReader.MethodAttributes)
        {
            IncrementalValuesProvider<Problem?> strays = context.SyntaxProvider
                .ForAttributeWithMetadataName(Annotation.MetadataName(attribute), (_, _) => true, (target, _) => ModelReader.FindStray(target.TargetSymbol, attribute))
                .Where(problem => problem is not null)
                .WithTrackingName($"{attribute}.Diagnostics");
            context.RegisterSourceOutput(strays, (output, problem) => output.ReportDiagnostic(problem!.ToDiagnostic()));
        }

        RegisterSharing(context);
    }

    /// <summary>Adds the step <c>ShareWithModels.Spec</c>, which does nothing in a project without that attribute.</summary>
    private static void RegisterSharing(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<string?> text = context.SyntaxProvider
            .ForAttributeWithMetadataName(Annotation.MetadataName(SourcePacker.Attribute), (_, _) => true, (_, _) => true)
            .Collect()
            .Combine(context.CompilationProvider)
            .Select((marks, cancellation) => marks.Left.IsEmpty ? null : new SourcePacker(marks.Right, cancellation).Pack().Emit())
            .WithTrackingName($"{SourcePacker.Attribute}.Spec");
        context.RegisterSourceOutput(text, (output, file) =>
        {
            if (file is not null)
            {
                output.AddSource("SharedSource.g.cs", file);
            }
        });
    }

    /// <summary>Adds the steps <c>Attribute.Read</c>, <c>Attribute.Spec</c> and <c>Attribute.Diagnostics</c>.</summary>
    private static void Register<TSymbol, TSpec>(
        IncrementalGeneratorInitializationContext context, string attribute, Func<TSymbol, ReadContext, Output<TSpec>> read, Func<TSpec, string> emit)
        where TSymbol : ISymbol
    {
        IncrementalValuesProvider<ReadResult<TSpec>> results = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                Annotation.MetadataName(attribute),
                (node, _) => node is not CompilationUnitSyntax,
                (target, cancellation) => ReadContext.Run(
                    target,
                    (subject, reading) => IsFirstUse(target) && subject is TSymbol symbol ? read(symbol, reading) : null,
                    cancellation))
            .WithTrackingName($"{attribute}.Read");
        context.RegisterSourceOutput(
            results.SelectMany((result, _) => result.Problems).WithTrackingName($"{attribute}.Diagnostics"),
            (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));
        context.RegisterSourceOutput(
            results.Select((result, _) => result.Spec).Where(file => file is not null).WithTrackingName($"{attribute}.Spec"),
            (output, file) => Add(output, file!, emit));
    }

    // An attribute repeated on another part of a type is the compiler's error, and must not also give two files of one name.
    private static bool IsFirstUse(GeneratorAttributeSyntaxContext target) =>
        target.TargetSymbol.Attribute(target.Attributes[0].AttributeClass!.Path())?.ApplicationSyntaxReference is { } first
        && first.SyntaxTree == target.TargetNode.SyntaxTree && target.TargetNode.Span.Contains(first.Span);

    private static void Add<TSpec>(SourceProductionContext output, Output<TSpec> file, Func<TSpec, string> emit)
    {
        try
        {
            output.AddSource(file.HintName, emit(file.Spec));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            output.ReportDiagnostic(Problem.Unexpected(Location.None, file.Subject, exception).ToDiagnostic());
        }
    }
}
