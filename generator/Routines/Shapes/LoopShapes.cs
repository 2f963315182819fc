using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Questions about the form of a loop.</summary>
internal static class LoopShapes
{
    public static IOperation? Condition(this ILoopOperation loop) => (loop as IForLoopOperation)?.Condition ?? (loop as IWhileLoopOperation)?.Condition;

    /// <summary>False for a foreach, and for an integer that is counted towards a bound.</summary>
    public static bool MayNotEnd(ILoopOperation loop)
    {
        if (loop is not IForLoopOperation { Condition: IBinaryOperation test } counted)
        {
            return loop is not IForEachLoopOperation;
        }

        OperationKind? step = test.OperatorKind switch
        {
            BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual => OperationKind.Increment,
            BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual => OperationKind.Decrement,
            _ => null,
        };
        ISymbol? counter = test.LeftOperand.Type?.SpecialType == SpecialType.System_Int32 ? test.LeftOperand.Variable() : null;
        bool isCounted = counter is not null && counted.AtLoopBottom.Any(statement =>
            statement is IExpressionStatementOperation { Operation: IIncrementOrDecrementOperation change }
            && change.Kind == step && counter.Is(change.Target.Variable()));
        return !isCounted || Writes(loop.Body, counter!).Any();
    }

    /// <summary>The assignments and declarations that give a variable a value within an operation.</summary>
    public static IEnumerable<IOperation> Writes(IOperation scope, ISymbol variable) =>
        from operation in scope.DescendantsAndSelf()
        where operation is IVariableDeclaratorOperation declarator
            ? declarator.Symbol.Is(variable)
            : variable.Is(operation.Variable()) && (ReadOnlyFields.IsAssigned(operation) || operation is ILocalReferenceOperation { IsDeclaration: true })
        select operation is IVariableDeclaratorOperation ? operation : operation.Ancestors().First(IsWrite);

    /// <summary>The conditions of the branches within a scope that an operation stands under.</summary>
    public static IEnumerable<IOperation> Guards(IOperation operation, IOperation scope) =>
        operation.Ancestors().TakeWhile(outer => outer != scope).OfType<IConditionalOperation>()
            .Where(branch => !branch.Condition.Syntax.Span.Contains(operation.Syntax.Span))
            .Select(branch => branch.Condition);

    /// <summary>An expression, and all within a scope that the variables in it may come from.</summary>
    public static HashSet<IOperation> Slice(IOperation expression, IOperation scope, Func<ISymbol, bool> follows)
    {
        HashSet<IOperation> slice = [];
        var followed = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        var pending = new Stack<IOperation>([expression]);
        while (pending.Count > 0)
        {
            foreach (ISymbol variable in pending.Pop().DescendantsAndSelf().Where(slice.Add).Select(Questions.Variable).OfType<ISymbol>())
            {
                foreach (IOperation write in follows(variable) && followed.Add(variable) ? Writes(scope, variable) : [])
                {
                    foreach (IOperation source in Guards(write, scope).Append(write))
                    {
                        pending.Push(source);
                    }
                }
            }
        }

        return slice;
    }

    /// <summary>The comparisons of the state that decide a condition, also through flags and through methods that return a bool.</summary>
    public static IEnumerable<(Findings Method, IBinaryOperation Test)> Tests(IOperation condition, IOperation scope, Findings method, StateAnalysis analysis)
    {
        HashSet<IOperation> slice = Slice(condition, scope, variable => variable is ILocalSymbol local && local.Type.IsBoolean());
        IEnumerable<(Findings, IOperation)> inHelpers =
            from edge in slice.SelectMany(operation => method.Edges[operation])
            where edge.Callee is { NeedsTwin: true } && edge.Callee.Method.ReturnType.IsBoolean()
            let helper = analysis.Of(edge.Callee!.Method)!
            from operation in helper.Computing
            select (helper, operation);
        IEnumerable<IOperation> inLocalFunctions =
            from call in slice.OfType<IInvocationOperation>()
            where call.TargetMethod.MethodKind == MethodKind.LocalFunction && call.Type.IsBoolean()
            from operation in method.Computing
            where call.TargetMethod.Is(operation.Function())
            select operation;
        return
            from entry in slice.Where(method.Computing.Contains).Concat(inLocalFunctions).Select(operation => (method, operation)).Concat(inHelpers)
            where entry.Item2 is IBinaryOperation binary && binary.OperatorKind.IsComparison()
            select (entry.Item1, (IBinaryOperation)entry.Item2);
    }

    private static bool IsWrite(IOperation operation) =>
        operation is IAssignmentOperation or IIncrementOrDecrementOperation or IInvocationOperation || operation.Parent is null or IBlockOperation;
}
