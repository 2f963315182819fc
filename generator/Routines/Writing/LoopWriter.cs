using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>
/// Adds to loops and recursions what a routine needs between their turns: a count, the collection of polynomials that are no longer
/// held, and the further turns of an iteration.
/// </summary>
internal sealed class LoopWriter(Twin twin, ICopier copier, RoutineParts parts)
{
    private readonly Dictionary<Convergence, string> iterations = [];
    private readonly CensusWriter census = new(twin, parts);

    public string Write(ILoopOperation loop)
    {
        List<string> before = [], eachTurn = [];
        if (LoopShapes.MayNotEnd(loop))
        {
            string turns = twin.Fresh("turns");
            before.Add($"int {turns} = 0;");
            eachTurn.Add($"Daruff::Turns.Count(ref {turns}, {Twin.Site(loop.Syntax)});");
        }

        if (twin.IsTraced)
        {
            AddCollection(loop, before, eachTurn);
            AddIteration(loop, "Iterate", loop.Syntax, before, eachTurn);
        }

        SyntaxNode body = loop.Syntax.ChildNodes().OfType<StatementSyntax>().Last();
        string statements = body is BlockSyntax block ? string.Join(" ", block.Statements.Select(copier.Node)) : copier.Node(body);
        IEnumerable<string> pieces = loop.Syntax.ChildNodesAndTokens().Select(child =>
            child == body ? $"{{ {string.Join(" ", eachTurn)} {statements} }}" : child.IsNode ? copier.Node(child.AsNode()) : child.AsToken().Text);
        string whole = string.Join(" ", before.Concat(pieces));
        bool needsScope = before.Count > 0 && (loop.Syntax.Parent is not BlockSyntax || twin.Findings.Iterations.ContainsKey(loop));
        return needsScope ? $"{{ {whole} }}" : whole;
    }

    /// <summary>The statements that begin a recursive function.</summary>
    public string Descend(IMethodSymbol function, IOperation body, SyntaxNode declaration)
    {
        if (!twin.Findings.Recursive.Contains(function))
        {
            return "";
        }

        List<string> statements = [$"Daruff::Turns.Descend({Twin.Site(declaration)});"];
        if (twin.IsTraced)
        {
            AddIteration(body, "Recur", declaration, statements, statements);
        }

        return string.Join(" ", statements);
    }

    /// <summary>Lets an iteration decide a condition that would end it.</summary>
    public string Decide(IOperation condition, string text)
    {
        foreach (KeyValuePair<Convergence, string> iteration in iterations)
        {
            if (iteration.Key.Exits.TryGetValue(condition, out LoopExit? exit))
            {
                return exit switch
                {
                    { Number: { } number } => FormattableString.Invariant($"{iteration.Value}.{(exit.LeavesIf ? "Leaves" : "GoesOn")}({number}, {text})"),
                    { LeavesIf: true } => $"!{iteration.Value}.Allows(!({text}))",
                    _ => $"{iteration.Value}.Allows({text})",
                };
            }
        }

        return text;
    }

    private void AddCollection(ILoopOperation loop, List<string> before, List<string> eachTurn)
    {
        var variables = new LoopVariables(loop, twin.Findings, parts.Analysis.Memory, parts.Sources);
        if (variables is not { Stores: true, Holders: { } holders } || census.Show($"{twin.Run}.Garbage", holders) is not { } shown)
        {
            return;
        }

        string stored = twin.Fresh("stored");
        before.Add($"var {stored} = {twin.Run}.Garbage.Enter();");
        eachTurn.Add($"if ({twin.Run}.Garbage.IsDue({stored})) {{ {shown} {twin.Run}.Garbage.Collect(ref {stored}); }}");
    }

    private void AddIteration(IOperation scope, string entry, SyntaxNode site, List<string> before, List<string> eachTurn)
    {
        if (!twin.Findings.Iterations.TryGetValue(scope, out Convergence? convergence))
        {
            return;
        }

        string iteration = iterations[convergence] = twin.Fresh("iteration");
        string shown = census.Show(iteration, convergence.Carried)
            ?? throw scope.Unsupported("a loop to convergence whose iterate is kept in a delegate or an open type; keep it in doubles or arrays");
        before.Add($"using Daruff::Iteration {iteration} = {twin.Run}.{entry}({Twin.Site(site)});");
        eachTurn.Add($"if ({iteration}.IsLooking) {{ {shown} {iteration}.Turn(); }}");
    }
}
