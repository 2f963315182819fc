using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Lowering;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>The two forms in which a routine runs.</summary>
internal enum Form
{
    /// <summary>On numbers. It differs from the user's code only in that no loop runs for ever.</summary>
    Plain,

    Traced,
}

/// <summary>Writes pieces of a method as they stand in its twin. The parts that it is made of come back to it through this.</summary>
internal interface ICopier
{
    string Node(SyntaxNode? node);

    /// <summary>A node whose children are written as they should be, and its own tokens as they are.</summary>
    string Children(SyntaxNode node);

    string Value(IOperation operation);

    /// <summary>The same, in brackets unless a dot may follow it.</summary>
    string Primary(IOperation operation);

    /// <summary>What is written while some expressions are replaced by other text.</summary>
    string Replacing(IEnumerable<(IOperation Part, string Text)> parts, Func<string> write);
}

/// <summary>Gives the name of a method's twin, which is then written.</summary>
internal delegate string TwinNamer(IMethodSymbol method, Form form);

/// <summary>The static method that stands for one of the user's, while it is being written.</summary>
internal sealed class Twin
{
    private readonly HashSet<IOperation> handled = [];
    private readonly Names names;
    private readonly string run;

    public Twin(Findings findings, Form form, IReadOnlyList<IOperation> operations)
    {
        Findings = findings;
        Form = form;
        Operations = operations;
        IEnumerable<string> used = operations.Where(operation => operation.Parent is null or ISymbolInitializerOperation
                or IMethodBodyBaseOperation)
            .SelectMany(body => body.Syntax.DescendantTokens()).Where(token => token.IsKind(SyntaxKind.IdentifierToken)).Select(token => token.ValueText);
        names = new Names(used.Concat(Method.Parameters.Select(parameter => parameter.Name)));
        Self = names.Fresh("self");
        run = names.Fresh("run");
    }

    public Findings Findings { get; }

    public Form Form { get; }

    public IReadOnlyList<IOperation> Operations { get; }

    public IMethodSymbol Method => Findings.Method;

    public TypeMap Types => Findings.Types;

    public bool IsTraced => Form == Form.Traced;

    public string Self { get; }

    /// <summary>The name of the run. Asking for it has it declared.</summary>
    public string Run
    {
        get
        {
            UsesRun = true;
            return run;
        }
    }

    public bool UsesRun { get; private set; }

    /// <summary>The first operation that meets the state and that no part has translated.</summary>
    public IOperation? Unhandled => !IsTraced ? null : Findings.Computing.Concat(Findings.Shown)
        .Concat(Findings.Edges.Where(edges => edges.Any(edge => edge.Callee is not { NeedsTwin: false })).Select(edges => edges.Key))
        .Where(operation => !handled.Contains(operation) && Operations.Contains(operation))
        .OrderBy(operation => operation.Syntax.SpanStart)
        .FirstOrDefault();

    public static string Site(SyntaxNode node) => CodeWriter.Literal(node.Site());

    public string Fresh(string wish) => names.Fresh(wish);

    public ITypeSymbol? TypeOf(IOperation? operation) => Findings.TypeOf(operation);

    public bool Carries(IOperation operation) => IsTraced && Findings.Carrying.Contains(operation);

    public bool Computes(IOperation operation) => IsTraced && Findings.Computing.Contains(operation);

    public void Handle(IOperation operation) => handled.Add(operation);
}
