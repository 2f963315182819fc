using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>What reading one annotated declaration gives. It holds no symbols and compares by content.</summary>
/// <param name="Spec">Null after an error.</param>
internal sealed record ReadResult<T>(Output<T>? Spec, EquatableArray<Problem> Problems);

/// <summary>The description of one generated file.</summary>
/// <param name="Subject">The name of the declaration, for messages.</param>
internal sealed record Output<T>(string HintName, string Subject, T Spec);

/// <summary>The surroundings of one annotated declaration while it is read.</summary>
internal sealed class ReadContext(Compilation compilation, CancellationToken cancellation)
{
    // Only the pages that are touched are committed. Sums of thousands of terms and long else-if chains nest that deep.
    private const int StackSize = 64 << 20;

    public Compilation Compilation { get; } = compilation;

    public CancellationToken Cancellation { get; } = cancellation;

    public Sources Sources { get; } = new(compilation, cancellation);

    public List<Problem> Problems { get; } = [];

    public bool HasErrors => Problems.Exists(problem => problem.Rule.DefaultSeverity == DiagnosticSeverity.Error);

    /// <summary>Runs a reader on a stack of its own, and turns whatever goes wrong into a diagnostic.</summary>
    public static ReadResult<T> Run<T>(GeneratorAttributeSyntaxContext target, Func<ReadContext, Output<T>?> read, CancellationToken cancellation)
    {
        var context = new ReadContext(target.SemanticModel.Compilation, cancellation);
        Output<T>? output = null;
        var thread = new Thread(() => output = context.Guarded(target.TargetSymbol, () => read(context)), StackSize);
        thread.Start();
        thread.Join();
        cancellation.ThrowIfCancellationRequested();
        return new ReadResult<T>(context.HasErrors ? null : output, new(context.Problems.Distinct()));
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
}
