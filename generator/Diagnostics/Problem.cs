using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Diagnostics;

/// <summary>A diagnostic that compares by content. It keeps a source location so that <c>#pragma warning</c> applies to it.</summary>
internal sealed record Problem(DiagnosticDescriptor Rule, Location Location, EquatableArray<string> Arguments)
{
    public static Problem At(Location location, DiagnosticDescriptor rule, params object[] arguments) =>
        new(rule, location, new(arguments.Select(Describe)));

    public static Problem Unexpected(Location location, string subject, Exception exception) =>
        At(location, Rules.InternalError, subject, $"{exception.GetType().Name}: {exception.Message} {exception.StackTrace?.Split('\n')[0].Trim()}");

    public Diagnostic ToDiagnostic() => Diagnostic.Create(Rule, Location, [.. Arguments]);

    private static string Describe(object argument) =>
        argument is ISymbol symbol ? symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat) : FormattableString.Invariant($"{argument}");
}

/// <summary>Stops the reading of one declaration.</summary>
internal sealed class ProblemException(Problem problem) : Exception(problem.Rule.Id)
{
    public ProblemException(Location location, DiagnosticDescriptor rule, params object[] arguments)
        : this(Problem.At(location, rule, arguments))
    {
    }

    public Problem Problem { get; } = problem;

    public bool Is(DiagnosticDescriptor rule) => ReferenceEquals(Problem.Rule, rule);
}
