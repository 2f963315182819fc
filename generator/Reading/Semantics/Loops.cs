using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Unrolls loops. A turn that is decided at run time is a branch, so only the greatest count must be known.</summary>
internal sealed class Loops(Interpreter run)
{
    public const int MaxUndecidedTurns = 1000;

    // A loop that has turned this often is taken to be the one that exhausted the budget.
    private const int ManyTurns = 20;

    // Later turns may be cheaper than the first, so a forecast must exceed the budget this many times.
    private const double Hopeless = 4;

    public void Run(ILoopOperation loop)
    {
        switch (loop)
        {
            case IForLoopOperation counted:
                run.Statements.Run(counted.Before);
                Unroll(loop, _ => counted.Condition is null ? run.Graph.Constant(true) : run.Test(counted.Condition), _ => { }, counted.AtLoopBottom);
                break;
            case IWhileLoopOperation { Condition: { } condition } repeated:
                Unroll(loop, turn => turn == 0 && !repeated.ConditionIsTop ? run.Graph.Constant(true) : run.Test(condition), _ => { }, []);
                break;
            case IForEachLoopOperation { IsAsynchronous: false } each:
                run.Flow.Each(Collection(each.Collection), items => Flow.Valued(() => ForEach(each, items))());
                break;
            default:
                throw run.Cursor.Unsupported(Constructs.Describe(loop));
        }
    }

    private static Location Header(ILoopOperation loop) => loop.Syntax switch
    {
        DoStatementSyntax statement => statement.Condition.GetLocation(),
        _ => Location.Create(loop.Syntax.SyntaxTree, Microsoft.CodeAnalysis.Text.TextSpan.FromBounds(
            loop.Syntax.SpanStart, loop.Body.Syntax.GetFirstToken().GetPreviousToken().Span.End)),
    };

    private Value Collection(IOperation collection) =>
        InlineArrays.Length(collection.Type) is null ? run.Evaluate(collection) : run.InlineArrays.View((collection as IConversionOperation)?.Operand ?? collection);

    private void ForEach(IForEachLoopOperation loop, Value collection)
    {
        if (collection is not Sequence items)
        {
            throw collection is Literal { Content: null }
                ? run.Failures.Fail(Objects.NullReference)
                : new ProblemException(Header(loop), Rules.UnknownLength, $"The length of '{loop.Collection.Syntax}'");
        }

        items = items.Enumerate();
        Unroll(loop, turn => run.Graph.Constant(turn < items.Length), turn => Bind(loop, items[turn]), []);
    }

    private void Bind(IForEachLoopOperation loop, Place item)
    {
        if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var local })
        {
            run.Places.Declare(local).Set(local.IsRef ? new Reference(item) : run.Conversions.ConvertByAnyMeans(item.Get(), run.Frame.Types.Resolve(local.Type)));
        }
        else
        {
            DeconstructionInfo how = run.Sources.Model(loop.Syntax).GetDeconstructionInfo((ForEachVariableStatementSyntax)loop.Syntax);
            run.Assignments.Deconstruct(loop.LoopControlVariable, item.Get, how);
        }
    }

    // Known only for a plain count up to a bound, which nothing in the body leaves or changes; zero otherwise.
    private double TurnsLeft(ILoopOperation loop) =>
        loop is IForLoopOperation
        {
            Condition: IBinaryOperation { LeftOperand: ILocalReferenceOperation counter, OperatorKind: BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual } test,
            AtLoopBottom: [IExpressionStatementOperation { Operation: IIncrementOrDecrementOperation { Kind: OperationKind.Increment } }],
        }
        && test.RightOperand.ConstantValue.HasValue
        && !loop.Body.DescendantsAndSelf().Any(step => step is IBranchOperation or IReturnOperation or IThrowOperation
            || (step is ILocalReferenceOperation use && use.Local.Is(counter.Local) && ReadOnlyFields.IsAssigned(use)))
        && (run.Evaluate(counter), run.Evaluate(test.RightOperand)) is (Whole now, Whole bound)
            ? (double)(bound.Number - now.Number)
            : 0;

    private void Unroll(ILoopOperation loop, Func<int, Node> continues, Action<int> begin, IEnumerable<IOperation> advance)
    {
        Flow flow = run.Flow;
        (int turn, int undecided, bool byState, int steps) = (0, 0, false, run.Cursor.Steps);
        try
        {
            run.Statements.Labelled(loop.ExitLabel, exits =>
            {
                for (; flow.IsAlive; turn++)
                {
                    // Waiting for the budget to run out would take the user a second.
                    if (turn == ManyTurns && TurnsLeft(loop) * (run.Cursor.Steps - steps) / turn > Hopeless * Cursor.MaxSteps)
                    {
                        throw run.Cursor.OutOfSteps();
                    }

                    int pending = flow.Pending;
                    flow.JumpUnless(continues(turn), exits);
                    if (flow.IsAlive)
                    {
                        begin(turn);
                        run.Statements.Labelled(loop.ContinueLabel, _ => run.Statements.Run(loop.Body));
                        run.Statements.Run(advance);
                    }

                    if (flow.IsAlive && flow.Pending > pending)
                    {
                        byState |= flow.Route.Condition.IsVarying;
                        if (++undecided > MaxUndecidedTurns || run.Cursor.IsTentative)
                        {
                            throw Unbounded();
                        }
                    }
                }
            });
        }
        catch (ProblemException exception) when (exception.Is(Rules.TooLarge) && turn >= ManyTurns)
        {
            throw undecided >= ManyTurns ? Unbounded() : new ProblemException(exception.Problem with { Location = Header(loop) });
        }

        ProblemException Unbounded() => new(Header(loop), Rules.LoopCount, byState ? "the state" : "a value that is known only at run time", MaxUndecidedTurns);
    }
}
