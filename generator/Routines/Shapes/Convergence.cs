using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>A part of a condition that ends a loop.</summary>
/// <param name="LeavesIf">Its value that does so.</param>
/// <param name="Number">Numbers the tests for convergence. Null for a bound on the turns.</param>
internal sealed record LoopExit(bool LeavesIf, int? Number);

/// <summary>
/// A loop or a recursion that carries the state from turn to turn, and that ends on a test that may be one against a tolerance.
/// Whether it does converge is found out when it runs.
/// </summary>
internal sealed class Convergence
{
    // A constant bound that is larger is a threshold, not a tolerance.
    private const double LargestTolerance = 0.01;

    // The same where the test does not look at what the loop carries, as in a series whose term is computed afresh.
    private const double FineTolerance = 1e-4;

    private readonly IOperation scope;
    private readonly Findings method;
    private readonly StateAnalysis analysis;

    private Convergence(IOperation scope, IReadOnlyList<ISymbol> carried, Findings method, StateAnalysis analysis)
    {
        this.scope = scope;
        this.method = method;
        this.analysis = analysis;
        Carried = carried;
    }

    /// <summary>The variables through which a turn hands the state to the next.</summary>
    public IReadOnlyList<ISymbol> Carried { get; }

    public Dictionary<IOperation, LoopExit> Exits { get; } = [];

    public static void FindAll(Findings method, StateAnalysis analysis, Sources sources)
    {
        IOperation[] operations = [.. analysis.Operations(method.Method)];
        method.HasShortcut |= ExactHits.AreIn(operations, method);
        foreach (ILoopOperation loop in operations.OfType<ILoopOperation>().Where(loop => !operations.Any(IsYield)))
        {
            new Convergence(loop, new LoopVariables(loop, method, analysis.Memory, sources).Carried, method, analysis).Add(ExitsOf(loop));
        }

        foreach (IMethodSymbol function in method.Recursive.OfType<IMethodSymbol>())
        {
            if (sources.Body(function) is { } body && body.Descendants().Where(call => Calls(call, function)).ToList() is [var recursion])
            {
                ISymbol[] carried = [.. function.Parameters.Where(parameter => method.Calls.Any(call => Holds(call, parameter)))];
                new Convergence(body, carried, method, analysis).Add(ExitsOf(body, recursion));
            }
        }

        bool Holds(Activation call, ISymbol parameter) => analysis.Memory.Reaches(Facts.Of(call.Variable(parameter)));
    }

    private static bool IsYield(IOperation operation) => operation.Kind == OperationKind.YieldReturn;

    private static bool Calls(IOperation operation, IMethodSymbol function) =>
        operation is IInvocationOperation call && call.TargetMethod.OriginalDefinition.Is(function);

    private static IOperation? Last(IOperation? statement) => statement is IBlockOperation block ? Last(block.Operations.LastOrDefault()) : statement;

    private static IEnumerable<(IOperation Condition, bool LeavesIf)> ExitsOf(ILoopOperation loop)
    {
        if (loop.Condition() is { } header)
        {
            yield return (header, false);
        }

        bool Leaves(IOperation? statement) => statement is IReturnOperation || (statement is IBranchOperation jump && jump.Target.Is(loop.ExitLabel));
        foreach (IConditionalOperation branch in loop.Body.DescendantsAndSelf().OfType<IConditionalOperation>())
        {
            IOperation? around = branch.Ancestors().FirstOrDefault(outer => outer is ILoopOperation or IAnonymousFunctionOperation or ILocalFunctionOperation);
            bool continues = Last(branch.WhenTrue) is IBranchOperation { BranchKind: BranchKind.Continue } && Leaves(Last(branch.Parent));
            if (around == loop && (Leaves(Last(branch.WhenTrue)) || Leaves(Last(branch.WhenFalse)) || continues))
            {
                yield return (branch.Condition, Leaves(Last(branch.WhenTrue)));
            }
        }
    }

    private static IEnumerable<(IOperation Condition, bool LeavesIf)> ExitsOf(IOperation body, IOperation recursion)
    {
        bool Recurs(IOperation? part) => part is not null && part.Syntax.Span.Contains(recursion.Syntax.Span);
        return
            from branch in body.Descendants().OfType<IConditionalOperation>()
            let returnsEarly = Last(branch.WhenTrue) is IReturnOperation && branch.Syntax.Span.End <= recursion.Syntax.SpanStart
            where Recurs(branch.WhenTrue) || Recurs(branch.WhenFalse) || returnsEarly
            select (branch.Condition, !Recurs(branch.WhenTrue));
    }

    // Each of these parts ends the loop by itself.
    private static IEnumerable<IOperation> Parts(IOperation condition, bool leavesIf) =>
        condition is IBinaryOperation both && both.OperatorKind == (leavesIf ? BinaryOperatorKind.ConditionalOr : BinaryOperatorKind.ConditionalAnd)
            ? Parts(both.LeftOperand, leavesIf).Concat(Parts(both.RightOperand, leavesIf))
            : [condition];

    private void Add(IEnumerable<(IOperation Condition, bool LeavesIf)> exits)
    {
        int tests = 0;
        foreach ((IOperation part, bool leavesIf) in exits.SelectMany(exit => Parts(exit.Condition, exit.LeavesIf).Select(part => (part, exit.LeavesIf))))
        {
            (Findings Method, IBinaryOperation Test)[] deciding = [.. LoopShapes.Tests(part, scope, method, analysis)];
            (Findings Method, IBinaryOperation Test)[] residuals = [.. deciding.Where(entry => MayTestTolerance(entry.Test))];
            if (residuals.Length > 0 && DependsOnCarried(part))
            {
                Exits[part] = new LoopExit(leavesIf, tests++);
                Array.ForEach(residuals, entry => entry.Method.Residuals.Add(entry.Test));
            }
            else if (Carried.Count > 0 && residuals.Any(entry => HasFineBound(entry.Test)))
            {
                method.HasShortcut = true;
            }
            else if (deciding.Length == 0 && part is IBinaryOperation { LeftOperand.Type: var counter } && counter.IsWhole())
            {
                Exits[part] = new LoopExit(leavesIf, null);
            }
        }

        method.HasShortcut |= tests == 0 && SkipsSettledTurns();
        if (tests > 0)
        {
            method.Iterations[scope] = this;
        }
    }

    private static bool HasFineConstant(IBinaryOperation test) =>
        test.Descendants().Any(part => part.ConstantValue.Value is double and > 0 and <= FineTolerance);

    // Such as 1e-15, or 1e-15 times a sum, or a parameter that an absolute value is held against.
    private static bool HasFineBound(IBinaryOperation test) =>
        HasFineConstant(test)
        || (test.LeftOperand is IInvocationOperation { TargetMethod.Name: "Abs" } && test.RightOperand is
            (IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation or ILocalReferenceOperation)
            and { ConstantValue.HasValue: false });

    private bool DependsOnCarried(IOperation condition) => LoopShapes.Slice(condition, scope, _ => true).Any(operation =>
        Carried.Any(variable => variable.Is(operation.Variable()))
        || (Carried.Count > 0 && operation is IInstanceReferenceOperation or IInvocationOperation { TargetMethod.MethodKind: MethodKind.LocalFunction }
            && (operation is IInvocationOperation || Carried.Any(variable => variable is ITypeSymbol))));

    // A loop of a fixed count may be skipped, or do nothing in its turns, once the residual of its iterate is small.
    private bool SkipsSettledTurns()
    {
        IOperation body = scope.Ancestors().LastOrDefault() ?? scope;
        bool IsIterate(IOperation use) => use.Type.IsDouble() && Carried.Any(variable => variable.Is(use.Variable()));
        bool TestsResidual(IOperation condition) => LoopShapes.Tests(condition, body, method, analysis).Any(entry =>
            HasFineConstant(entry.Test)
            && entry.Test.ChildOperations.Any(side => side is IInvocationOperation { TargetMethod.Name: "Abs" }));
        return body.Descendants().OfType<IConditionalOperation>()
            .Where(branch => branch.Syntax is IfStatementSyntax && branch.Syntax.SpanStart < scope.Syntax.Span.End)
            .Any(branch => TestsResidual(branch.Condition) && LoopShapes.Slice(branch.Condition, body, _ => true).Any(IsIterate));
    }

    private bool MayTestTolerance(IBinaryOperation test)
    {
        if (test.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals)
        {
            return true;
        }

        IOperation[] sides = [test.LeftOperand, test.RightOperand];
        return sides.Select(side => side.ConstantValue.Value).OfType<double>().ToList() is [var bound]
            ? Math.Abs(bound) <= LargestTolerance && (bound != 0 || sides.Any(side => side is IInvocationOperation { TargetMethod.Name: "Abs" }))
            : !sides.Any(IsAccumulator);
    }

    private bool IsAccumulator(IOperation side) => side.Variable() is { } variable && scope is ILoopOperation loop
        && LoopShapes.Writes(loop.Body, variable).ToList() is { Count: > 0 } writes
        && writes.All(write => write is ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract });
}
