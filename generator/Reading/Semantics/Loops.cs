using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Unrolls loops. A turn that is decided at run time is a branch, so only the greatest count must be known.</summary>
internal sealed class Loops(
    Sources sources, GraphBuilder graph, Cursor cursor, CallStack stack, Flow flow, Failures failures, Conversions conversions,
    Places places, Assignments assignments, IEvaluator evaluator)
{
    public const int MaxUndecidedTurns = 1000;

    // A loop that has turned this often is taken to be the one that exhausted the budget.
    private const int ManyTurns = 20;

    // Later turns may be cheaper than the first, so a forecast must exceed the budget this many times.
    private const double Hopeless = 4;

    // A loop that has made this many nodes is no small one, and its forecast need exceed the budget only a little.
    private const int ManyNodes = 4000;
    private const double NodeMargin = 1.15;

    public void Run(ILoopOperation loop)
    {
        switch (loop)
        {
            case IForLoopOperation counted:
                RunAll(counted.Before);
                Node Continues(int turn) => counted.Condition is null ? graph.Constant(true) : evaluator.Test(counted.Condition);
                Unroll(loop, Continues, _ => { }, counted.AtLoopBottom);
                break;
            case IWhileLoopOperation { Condition: { } condition } repeated:
                Node Repeats(int turn) => turn == 0 && !repeated.ConditionIsTop ? graph.Constant(true) : evaluator.Test(condition);
                Unroll(loop, Repeats, _ => { }, []);
                break;
            case IForEachLoopOperation { IsAsynchronous: false } each:
                flow.Each(Collection(each.Collection), items => Flow.Valued(() => ForEach(each, items))());
                break;
            default:
                throw cursor.Unsupported(Constructs.Describe(loop));
        }
    }

    private static Location Header(ILoopOperation loop) => loop.Syntax switch
    {
        DoStatementSyntax statement => statement.Condition.GetLocation(),
        _ => Location.Create(loop.Syntax.SyntaxTree, Microsoft.CodeAnalysis.Text.TextSpan.FromBounds(
            loop.Syntax.SpanStart, loop.Body.Syntax.GetFirstToken().GetPreviousToken().Span.End)),
    };

    private void RunAll(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            evaluator.Run(statement);
        }
    }

    private Value Collection(IOperation collection) => collection.Type.InlineLength() is null
        ? evaluator.Evaluate(collection)
        : places.View((collection as IConversionOperation)?.Operand ?? collection);

    private void ForEach(IForEachLoopOperation loop, Value collection)
    {
        if (collection is not Sequence items)
        {
            throw collection is Literal { Content: null }
                ? failures.Fail(Objects.NullReference)
                : new ProblemException(Header(loop), UnrollingLimits.UnknownLength, $"The length of '{loop.Collection.Syntax}'");
        }

        items = items.Enumerate();
        Unroll(loop, turn => graph.Constant(turn < items.Length), turn => Bind(loop, items[turn]), []);
    }

    private void Bind(IForEachLoopOperation loop, Place item)
    {
        if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var local })
        {
            ITypeSymbol type = stack.Frame.Types.Resolve(local.Type);
            stack.Declare(local).Set(local.IsRef ? new Reference(item) : conversions.ConvertByAnyMeans(item.Get(), type));
        }
        else
        {
            DeconstructionInfo how = sources.Model(loop.Syntax).GetDeconstructionInfo((ForEachVariableStatementSyntax)loop.Syntax);
            assignments.Deconstruct(loop.LoopControlVariable, item.Get, how);
        }
    }

    // Known only for a plain count up to a bound, which nothing in the body leaves or changes; zero otherwise.
    private double TurnsLeft(ILoopOperation loop)
    {
        if (loop is not IForLoopOperation
            {
                Condition: IBinaryOperation { LeftOperand: ILocalReferenceOperation counter } test,
                AtLoopBottom: [IExpressionStatementOperation { Operation.Kind: OperationKind.Increment }],
            }
            || !test.RightOperand.ConstantValue.HasValue
            || test.OperatorKind is not (BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual))
        {
            return 0;
        }

        bool Disturbs(IOperation step) => step switch
        {
            IBranchOperation jump => jump.Target.Is(loop.ExitLabel) || jump.Target.Is(loop.ContinueLabel),
            ILocalReferenceOperation use => use.Local.Is(counter.Local) && Usage.IsChanged(use),
            _ => step is IReturnOperation or IThrowOperation,
        };
        return !loop.Body.DescendantsAndSelf().Any(Disturbs)
            && (evaluator.Evaluate(counter), evaluator.Evaluate(test.RightOperand)) is (Whole now, Whole bound)
            ? (double)(bound.Number - now.Number)
            : 0;
    }

    // Waiting for a budget to run out would take the user a second.
    private void RequireProspects(ILoopOperation loop, int turn, int firstStep, LoopForecast nodes)
    {
        if (turn == ManyTurns && TurnsLeft(loop) * (cursor.Steps - firstStep) / turn > Hopeless * Cursor.MaxSteps)
        {
            throw cursor.OutOfSteps();
        }

        nodes.Note(graph.Count);
        if (turn <= ManyTurns && nodes.Spent > ManyNodes && nodes.After(TurnsLeft(loop)) > NodeMargin * Cursor.MaxNodes)
        {
            throw new ProblemException(cursor.OutOfNodes().Problem with { Location = Header(loop) });
        }
    }

    private void Unroll(ILoopOperation loop, Func<int, Node> continues, Action<int> begin, IEnumerable<IOperation> advance)
    {
        int turn = 0, undecided = 0, firstStep = cursor.Steps;
        bool byState = false;
        var nodes = new LoopForecast();
        try
        {
            flow.Labelled(loop.ExitLabel, exits =>
            {
                for (; flow.IsAlive; turn++)
                {
                    RequireProspects(loop, turn, firstStep, nodes);
                    int pending = flow.Pending;
                    flow.JumpUnless(continues(turn), exits);
                    if (flow.IsAlive)
                    {
                        begin(turn);
                        flow.Labelled(loop.ContinueLabel, _ => evaluator.Run(loop.Body));
                        RunAll(advance);
                    }

                    if (flow.IsAlive && flow.Pending > pending)
                    {
                        byState |= flow.Route.Condition.IsVarying;
                        if (++undecided > MaxUndecidedTurns || cursor.IsTentative)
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

        ProblemException Unbounded() =>
            new(Header(loop), UnrollingLimits.LoopCount, byState ? "the state" : "a value that is known only at run time", MaxUndecidedTurns);
    }
}
