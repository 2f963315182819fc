using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Runs statements.</summary>
internal sealed class Statements(
    GraphBuilder graph, Cursor cursor, CallStack stack, Flow flow, Operators operators, Places places, Patterns patterns, Loops loops,
    IEvaluator evaluator)
{
    public void Run(IOperation? statement)
    {
        if (statement is null || !flow.IsAlive)
        {
            return;
        }

        SyntaxNode outer = cursor.Syntax;
        cursor.Syntax = statement.Syntax;
        cursor.Step();
        Dispatch(statement);
        cursor.Syntax = outer;
    }

    private void Run(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Run(statement);
        }
    }

    private void Dispatch(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation block:
                Run(block.Operations);
                break;
            case IExpressionStatementOperation expression:
                evaluator.Evaluate(expression.Operation);
                break;
            case IVariableDeclarationGroupOperation group:
                foreach (IVariableDeclaratorOperation declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
                {
                    Declare(declarator.Symbol, declarator.GetVariableInitializer()?.Value);
                }

                break;
            case IConditionalOperation branch:
                flow.Branch(evaluator.Test(branch.Condition), () => Run(branch.WhenTrue), () => Run(branch.WhenFalse));
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                flow.Jump(stack.Frame.Returns, Result(exit.ReturnedValue));
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                flow.Jump(stack.Frame.Labels[jump.Target], Value.None);
                break;
            case ILoopOperation loop:
                loops.Run(loop);
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IThrowOperation:
                evaluator.Evaluate(statement);
                break;
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            default:
                throw cursor.Unsupported(Constructs.Describe(statement));
        }
    }

    private Value Result(IOperation? value) =>
        value is null ? Value.None
        : stack.Frame.Member is IMethodSymbol { RefKind: not RefKind.None } ? new Reference(places.Locate(value))
        : evaluator.Evaluate(value);

    private void Declare(ILocalSymbol local, IOperation? initializer)
    {
        Place place = stack.Declare(local);
        if (initializer is not null)
        {
            place.Set(local.IsRef
                ? new Reference(places.Locate(initializer))
                : NameHints.Give(evaluator.Evaluate(initializer), local.Name));
        }
    }

    private void Switch(ISwitchOperation choice)
    {
        Value value = evaluator.Evaluate(choice.Value);
        foreach (ILocalSymbol local in choice.Locals)
        {
            stack.Declare(local);
        }

        flow.Labelled(choice.ExitLabel, _ =>
        {
            // No section runs on into the next, so the path that is left after each is the one that did not match.
            foreach (ISwitchCaseOperation section in choice.Cases)
            {
                Node matches = graph.Constant(false);
                foreach (ICaseClauseOperation clause in section.Clauses.Where(clause => clause is not IDefaultCaseClauseOperation))
                {
                    matches = operators.OrElse(matches, () => Matches(clause, value));
                }

                flow.Branch(matches, () => Run(section.Body), () => { });
                if (!flow.IsAlive)
                {
                    return;
                }
            }

            bool IsDefault(ISwitchCaseOperation section) => section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation);
            Run(choice.Cases.Where(IsDefault).SelectMany(section => section.Body));
        });
    }

    private Node Matches(ICaseClauseOperation clause, Value value)
    {
        cursor.Syntax = (clause.Syntax as CaseSwitchLabelSyntax)?.Value ?? clause.Syntax;
        return clause switch
        {
            ISingleValueCaseClauseOperation single => patterns.IsConstant(value, evaluator.Evaluate(single.Value)),
            IPatternCaseClauseOperation pattern => patterns.Matches(pattern.Pattern, pattern.Guard, value),
            _ => throw cursor.Unsupported(Constructs.Describe(clause)),
        };
    }
}
