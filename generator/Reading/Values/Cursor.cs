using System.Runtime.CompilerServices;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Reading;

/// <summary>The reader's position in the source, and the work that it may still do.</summary>
internal sealed class Cursor(SyntaxNode start, GraphBuilder graph, List<Problem> warnings, CancellationToken cancellation)
{
    public const int MaxSteps = 500_000;
    public const int MaxNodes = 60_000;
    private const int MaxTentativeSteps = 30_000;

    private readonly Dictionary<SyntaxNode, string> sites = [];
    private int steps;
    private int limit = MaxSteps;

    public SyntaxNode Syntax { get; set; } = start;

    /// <summary>Whether a call is being inlined that can as well be passed through, so that giving up is cheap.</summary>
    public bool IsTentative { get; private set; }

    public int Steps => steps;

    public string Site
    {
        get
        {
            if (!sites.TryGetValue(Syntax, out string? site))
            {
                FileLinePositionSpan span = Syntax.SyntaxTree.GetMappedLineSpan(Anchor.Span, cancellation);
                string file = span.Path.Substring(span.Path.LastIndexOfAny(['/', '\\']) + 1);
                sites[Syntax] = site = FormattableString.Invariant($"{file} line {span.StartLinePosition.Line + 1}").TrimStart();
            }

            return site;
        }
    }

    private Location Location => Syntax is ExpressionSyntax && !IsOnOneLine ? Anchor.GetLocation()! : Syntax.GetLocation();

    private bool IsOnOneLine => Syntax.GetLocation().GetLineSpan() is var span && span.StartLinePosition.Line == span.EndLinePosition.Line;

    // An expression may run over many lines, and its operator or method name is where it happens.
    private SyntaxNodeOrToken Anchor => Syntax switch
    {
        BinaryExpressionSyntax binary => binary.OperatorToken,
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } => access.Name,
        _ => Syntax,
    };

    public ProblemException Error(DiagnosticDescriptor rule, params object[] arguments) => new(Location, rule, arguments);

    public ProblemException Unsupported(string what) => Error(Rules.Unsupported, what);

    public void Warn(DiagnosticDescriptor rule, params object[] arguments)
    {
        Location location = Location;
        if (!warnings.Exists(warning => warning.Location == location && warning.Rule.Id == rule.Id))
        {
            warnings.Add(Problem.At(location, rule, arguments));
        }
    }

    public void Step(int count = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        steps += Math.Min(count, MaxSteps + 1);
        if (steps > limit || graph.Count > MaxNodes)
        {
            throw steps > limit ? OutOfSteps() : OutOfNodes();
        }
    }

    public ProblemException OutOfSteps() => Error(Rules.TooLarge, FormattableString.Invariant($"{MaxSteps:N0} steps"));

    public ProblemException OutOfNodes() => Error(Rules.TooLarge, FormattableString.Invariant($"{MaxNodes:N0} operations"));

    public Value Tentatively(Func<Value> read)
    {
        (int outerLimit, bool outer) = (limit, IsTentative);
        (limit, IsTentative) = (Math.Min(limit, steps + MaxTentativeSteps), true);
        try
        {
            return read();
        }
        finally
        {
            (limit, IsTentative) = (outerLimit, outer);
        }
    }
}
