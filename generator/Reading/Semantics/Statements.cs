using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Runs statements.</summary>
internal sealed class Statements(Interpreter run)
{
    public void Run(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Run(statement);
        }
    }

    public void Run(IOperation? statement)
    {
        if (statement is null || !run.Flow.IsAlive)
        {
            return;
        }

        SyntaxNode outer = run.Cursor.Syntax;
        run.Cursor.Syntax = statement.Syntax;
        run.Cursor.Step();
        Dispatch(statement);
        run.Cursor.Syntax = outer;
    }

    /// <summary>Runs a construct that <c>break</c> or <c>continue</c> leaves by this label.</summary>
    public void Labelled(ILabelSymbol label, Action<List<Exit>> construct) => run.Flow.Land(exits => construct(run.Frame.Labels[label] = exits));

    private void Dispatch(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation block:
                Run(block.Operations);
                break;
            case IExpressionStatementOperation expression:
                run.Evaluate(expression.Operation);
                break;
            case IVariableDeclarationGroupOperation group:
                foreach (IVariableDeclaratorOperation declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
                {
                    Declare(declarator.Symbol, declarator.GetVariableInitializer()?.Value);
                }

                break;
            case IConditionalOperation branch:
                run.Flow.Branch(run.Test(branch.Condition), () => Run(branch.WhenTrue), () => Run(branch.WhenFalse));
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                run.Flow.Jump(run.Frame.Returns, Result(exit.ReturnedValue));
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                run.Flow.Jump(run.Frame.Labels[jump.Target], Value.None);
                break;
            case ILoopOperation loop:
                run.Loops.Run(loop);
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IThrowOperation:
                run.Evaluate(statement);
                break;
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            default:
                throw run.Cursor.Unsupported(Constructs.Describe(statement));
        }
    }

    private Value Result(IOperation? value) =>
        value is null ? Value.None
        : run.Frame.Member is IMethodSymbol { RefKind: not RefKind.None } ? new Reference(run.Places.Locate(value))
        : run.Evaluate(value);

    private void Declare(ILocalSymbol local, IOperation? initializer)
    {
        Place place = run.Places.Declare(local);
        if (initializer is not null)
        {
            place.Set(local.IsRef ? new Reference(run.Places.Locate(initializer)) : NameHints.Give(run.Evaluate(initializer), local.Name));
        }
    }

    private void Switch(ISwitchOperation choice)
    {
        Value value = run.Evaluate(choice.Value);
        foreach (ILocalSymbol local in choice.Locals)
        {
            run.Places.Declare(local);
        }

        Labelled(choice.ExitLabel, _ =>
        {
            // No section runs on into the next, so the path that is left after each is the one that did not match.
            foreach (ISwitchCaseOperation section in choice.Cases)
            {
                Node matches = run.Graph.Constant(false);
                foreach (ICaseClauseOperation clause in section.Clauses.Where(clause => clause is not IDefaultCaseClauseOperation))
                {
                    matches = run.Operators.OrElse(matches, () => Matches(clause, value));
                }

                run.Flow.Branch(matches, () => Run(section.Body), () => { });
                if (!run.Flow.IsAlive)
                {
                    return;
                }
            }

            Run(choice.Cases.Where(section => section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation)).SelectMany(section => section.Body));
        });
    }

    private Node Matches(ICaseClauseOperation clause, Value value)
    {
        run.Cursor.Syntax = (clause.Syntax as CaseSwitchLabelSyntax)?.Value ?? clause.Syntax;
        return clause switch
        {
            ISingleValueCaseClauseOperation single => run.Patterns.IsConstant(value, run.Evaluate(single.Value)),
            IPatternCaseClauseOperation pattern => run.Patterns.Matches(pattern.Pattern, pattern.Guard, value),
            _ => throw run.Cursor.Unsupported(Constructs.Describe(clause)),
        };
    }
}
