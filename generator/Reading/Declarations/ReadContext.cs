using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Libraries;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Reading;

/// <summary>What reading one annotated declaration gives. It holds no symbols and compares by content.</summary>
/// <param name="Spec">Null after an error.</param>
internal sealed record ReadResult<T>(Output<T>? Spec, EquatableArray<Problem> Problems);

/// <summary>The description of one generated file.</summary>
/// <param name="Subject">The name of the declaration, for messages.</param>
internal sealed record Output<T>(string HintName, string Subject, T Spec);

/// <summary>The surroundings of one annotated declaration while it is read.</summary>
internal sealed class ReadContext(SourceView view, CancellationToken cancellation)
{
    // Only the pages that are touched are committed. Sums of thousands of terms and long else-if chains nest that deep.
    private const int StackSize = 64 << 20;

    public Compilation Compilation { get; } = view.Compilation;

    public CancellationToken Cancellation { get; } = cancellation;

    public Sources Sources { get; } = new(view, cancellation);

    public List<Problem> Problems { get; } = [];

    public bool HasErrors => Problems.Exists(problem => problem.Rule.DefaultSeverity == DiagnosticSeverity.Error);

    /// <summary>Runs a reader on a stack of its own, and turns whatever goes wrong into a diagnostic.</summary>
    /// <param name="read">Gets the annotated symbol as it is in the context's compilation.</param>
    public static ReadResult<T> Run<T>(
        GeneratorAttributeSyntaxContext target, Func<ISymbol, ReadContext, Output<T>?> read, CancellationToken cancellation)
    {
        var outer = new ReadContext(SourceView.Plain(target.SemanticModel.Compilation), cancellation);
        ReadResult<T>? result = null;
        var thread = new Thread(
            () => result = outer.Guarded(target.TargetSymbol, () => ReadInViews(target, read, cancellation)), StackSize);
        thread.Start();
        thread.Join();
        cancellation.ThrowIfCancellationRequested();
        return result ?? new ReadResult<T>(null, new(outer.Problems));
    }

    /// <summary>Null when reading stopped, which leaves a problem behind.</summary>
    public T? Guarded<T>(ISymbol subject, Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception exception)
        {
            Problems.Add(exception switch
            {
                ProblemException known => known.Problem,
                InsufficientExecutionStackException => Problem.At(subject.Locations[0], Rules.TooLarge, "the stack holds"),
                _ => Problem.Unexpected(subject.Locations[0], subject.Name, exception),
            });
            return null;
        }
    }

    private static ReadResult<T> ReadInViews<T>(
        GeneratorAttributeSyntaxContext target, Func<ISymbol, ReadContext, Output<T>?> read, CancellationToken cancellation)
    {
        Compilation user = target.SemanticModel.Compilation;
        SourceView plain = SourceView.Plain(user);
        SourceView shared = target.TargetNode is MemberDeclarationSyntax ? SourceView.WithLibraries(user) : plain;
        ReadResult<T> result = ReadIn(shared, out bool metComplex);

        // A model that keeps the state out of Complex calls the real type, so our source for it is only the second choice.
        if (result.Spec is null && metComplex)
        {
            result = ReadIn(SourceView.WithComplex(user), out _);
        }

        // Sharing a library's source must not break a model that can do without it.
        return result.Spec is null && shared != plain && ReadIn(plain, out _) is { Spec: not null } without ? without : result;

        ReadResult<T> ReadIn(SourceView view, out bool metComplex)
        {
            var context = new ReadContext(view, cancellation);
            ISymbol subject = view == plain
                ? target.TargetSymbol
                : context.Sources.Model(target.TargetNode).GetDeclaredSymbol(target.TargetNode, cancellation) ?? target.TargetSymbol;
            Output<T>? output = context.Guarded(subject, () => read(subject, context));
            metComplex = context.Sources.HasMetComplex;
            IEnumerable<Problem> problems = context.Problems.Select(problem => context.Sources.Explain(problem, subject.Locations[0]));
            return new ReadResult<T>(context.HasErrors ? null : output, new(problems.Distinct()));
        }
    }
}
