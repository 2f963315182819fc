using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Turns patterns into conditions.</summary>
internal sealed class Patterns(
    GraphBuilder graph, Cursor cursor, Store store, Basics basics, CallStack stack, Flow flow, Failures failures, LocalArrays arrays,
    Conversions conversions, Operators operators, Assignments assignments, IEvaluator evaluator)
{
    public Value Evaluate(ISwitchExpressionOperation choice)
    {
        Value value = evaluator.Evaluate(choice.Value);
        return From(0);

        Value From(int index) => index == choice.Arms.Length
            ? throw failures.Fail("no arm of the switch matches")
            : flow.Branch(
                Matches(choice.Arms[index].Pattern, choice.Arms[index].Guard, value),
                () => evaluator.Evaluate(choice.Arms[index].Value),
                () => From(index + 1));
    }

    public Node Matches(IPatternOperation pattern, IOperation? guard, Value value)
    {
        SyntaxNode outer = cursor.Syntax;
        cursor.Syntax = pattern.Syntax;
        Node matches = basics.NodeOf(flow.Each(value, one => basics.Truth(Test(pattern, one))));
        cursor.Syntax = outer;
        return guard is null ? matches : operators.AndAlso(matches, () => evaluator.Test(guard));
    }

    public Node IsConstant(Value value, Value constant) => constant switch
    {
        Literal { Content: null } => conversions.IsNull(value),
        Scalar { Node.Number: double.NaN } =>
            As(value, basics.Double, null, real => graph.Not(graph.Equal(basics.NodeOf(real), basics.NodeOf(real)))),
        _ => Compare(BinaryOperatorKind.Equals, value, constant),
    };

    private Node Test(IPatternOperation pattern, Value value) => pattern switch
    {
        IDiscardPatternOperation => graph.Constant(true),
        IConstantPatternOperation constant => IsConstant(value, evaluator.Evaluate(constant.Value)),
        IRelationalPatternOperation relation => Compare(relation.OperatorKind, value, evaluator.Evaluate(relation.Value)),
        INegatedPatternOperation not => graph.Not(Matches(not.Pattern, null, value)),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both =>
            operators.AndAlso(Matches(both.LeftPattern, null, value), () => Matches(both.RightPattern, null, value)),
        IBinaryPatternOperation either =>
            operators.OrElse(Matches(either.LeftPattern, null, value), () => Matches(either.RightPattern, null, value)),
        IDeclarationPatternOperation { MatchesNull: true } any => Bind(any.DeclaredSymbol, value),
        IDeclarationPatternOperation typed => As(value, typed.NarrowedType, typed.DeclaredSymbol, _ => graph.Constant(true)),
        ITypePatternOperation typed => conversions.IsOfType(value, stack.Frame.Types.Resolve(typed.MatchedType)),
        IRecursivePatternOperation parts => As(value, parts.MatchedType, parts.DeclaredSymbol, whole => All(Parts(parts, whole))),
        IListPatternOperation list when value is Sequence items => graph.And(Bind(list.DeclaredSymbol, value), Items(list, items)),
        _ => throw cursor.Unsupported(Constructs.Describe(pattern)),
    };

    private Node Compare(BinaryOperatorKind kind, Value value, Value constant) =>
        As(value, constant.Type!, null, typed => basics.NodeOf(operators.Binary(kind, typed, constant, basics.Boolean, false)));

    private Node Bind(ISymbol? variable, Value value)
    {
        if (variable is not null)
        {
            stack.Variable(variable).Set(NameHints.Give(value, variable.Name));
        }

        return graph.Constant(true);
    }

    private Node As(Value value, ITypeSymbol type, ISymbol? variable, Func<Value, Node> test)
    {
        type = stack.Frame.Types.Resolve(type).WithoutNullable();
        return basics.NodeOf(flow.Each(value, one => basics.Truth(operators.AndAlso(conversions.IsOfType(one, type), () =>
        {
            Value typed = conversions.Convert(one, type);
            Bind(variable, typed);
            return test(typed);
        }))));
    }

    private Node All(IEnumerable<Func<Node>> tests) => tests.Aggregate(graph.Constant(true), operators.AndAlso);

    private IEnumerable<Func<Node>> Parts(IRecursivePatternOperation pattern, Value whole)
    {
        Value[] parts = pattern.DeconstructionSubpatterns.IsEmpty
            ? []
            : assignments.Parts(whole, pattern.DeconstructSymbol as IMethodSymbol);
        return
        [
            .. pattern.DeconstructionSubpatterns.Select<IPatternOperation, Func<Node>>((part, i) => () => Matches(part, null, parts[i])),
            .. pattern.PropertySubpatterns.Select<IPropertySubpatternOperation, Func<Node>>(
                part => () => Matches(part.Pattern, null, stack.Frame.With(store.Temporary(whole), () => evaluator.Evaluate(part.Member)))),
        ];
    }

    private Node Items(IListPatternOperation list, Sequence items)
    {
        int count = list.Patterns.Length, gap = list.Patterns.TakeWhile(pattern => pattern is not ISlicePatternOperation).Count();
        if (gap == count ? items.Length != count : items.Length < count - 1)
        {
            return graph.Constant(false);
        }

        Value rest = items with { Start = items.Start + gap, Length = items.Length - count + 1 };
        return All(list.Patterns.Select<IPatternOperation, Func<Node>>((pattern, i) => () => pattern switch
        {
            ISlicePatternOperation { Pattern: null } => graph.Constant(true),
            ISlicePatternOperation slice =>
                Matches(slice.Pattern, null, list.InputType is IArrayTypeSymbol ? arrays.Copy((Sequence)rest) : rest),
            _ => Matches(pattern, null, items[i < gap ? i : items.Length - count + i].Get()),
        }));
    }
}
