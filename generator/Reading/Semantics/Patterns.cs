using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Turns patterns into conditions.</summary>
internal sealed class Patterns(Interpreter run)
{
    public Value Evaluate(ISwitchExpressionOperation choice)
    {
        Value value = run.Evaluate(choice.Value);
        return From(0);

        Value From(int index) => index == choice.Arms.Length
            ? throw run.Failures.Fail("no arm of the switch matches")
            : run.Flow.Branch(Matches(choice.Arms[index].Pattern, choice.Arms[index].Guard, value), () => run.Evaluate(choice.Arms[index].Value), () => From(index + 1));
    }

    public Node Matches(IPatternOperation pattern, IOperation? guard, Value value)
    {
        SyntaxNode outer = run.Cursor.Syntax;
        run.Cursor.Syntax = pattern.Syntax;
        Node matches = run.NodeOf(run.Flow.Each(value, one => run.Truth(Test(pattern, one))));
        run.Cursor.Syntax = outer;
        return guard is null ? matches : run.Operators.AndAlso(matches, () => run.Test(guard));
    }

    public Node IsConstant(Value value, Value constant) => constant switch
    {
        Literal { Content: null } => run.Conversions.IsNull(value),
        Scalar { Node.Number: double.NaN } => As(value, run.Double, null, real => run.Graph.Not(run.Graph.Equal(run.NodeOf(real), run.NodeOf(real)))),
        _ => Compare(BinaryOperatorKind.Equals, value, constant),
    };

    private Node Test(IPatternOperation pattern, Value value) => pattern switch
    {
        IDiscardPatternOperation => run.Graph.Constant(true),
        IConstantPatternOperation constant => IsConstant(value, run.Evaluate(constant.Value)),
        IRelationalPatternOperation relation => Compare(relation.OperatorKind, value, run.Evaluate(relation.Value)),
        INegatedPatternOperation not => run.Graph.Not(Matches(not.Pattern, null, value)),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both =>
            run.Operators.AndAlso(Matches(both.LeftPattern, null, value), () => Matches(both.RightPattern, null, value)),
        IBinaryPatternOperation either => run.Operators.OrElse(Matches(either.LeftPattern, null, value), () => Matches(either.RightPattern, null, value)),
        IDeclarationPatternOperation { MatchesNull: true } any => Bind(any.DeclaredSymbol, value),
        IDeclarationPatternOperation typed => As(value, typed.NarrowedType, typed.DeclaredSymbol, _ => run.Graph.Constant(true)),
        ITypePatternOperation typed => run.Conversions.IsOfType(value, run.Frame.Types.Resolve(typed.MatchedType)),
        IRecursivePatternOperation parts => As(value, parts.MatchedType, parts.DeclaredSymbol, whole => All(Parts(parts, whole))),
        IListPatternOperation list when value is Sequence items => run.Graph.And(Bind(list.DeclaredSymbol, value), Items(list, items)),
        _ => throw run.Cursor.Unsupported(Constructs.Describe(pattern)),
    };

    private Node Compare(BinaryOperatorKind kind, Value value, Value constant) =>
        As(value, constant.Type!, null, typed => run.NodeOf(run.Operators.Binary(kind, typed, constant, run.Boolean, false)));

    private Node Bind(ISymbol? variable, Value value)
    {
        if (variable is not null)
        {
            run.Places.Variable(variable).Set(NameHints.Give(value, variable.Name));
        }

        return run.Graph.Constant(true);
    }

    private Node As(Value value, ITypeSymbol type, ISymbol? variable, Func<Value, Node> test)
    {
        type = run.Frame.Types.Resolve(type).WithoutNullable();
        return run.NodeOf(run.Flow.Each(value, one => run.Truth(run.Operators.AndAlso(run.Conversions.IsOfType(one, type), () =>
        {
            Value typed = run.Conversions.Convert(one, type);
            Bind(variable, typed);
            return test(typed);
        }))));
    }

    private Node All(IEnumerable<Func<Node>> tests) => tests.Aggregate(run.Graph.Constant(true), run.Operators.AndAlso);

    private IEnumerable<Func<Node>> Parts(IRecursivePatternOperation pattern, Value whole)
    {
        Value[] parts = pattern.DeconstructionSubpatterns.IsEmpty ? [] : run.Assignments.Parts(whole, pattern.DeconstructSymbol as IMethodSymbol);
        return
        [
            .. pattern.DeconstructionSubpatterns.Select<IPatternOperation, Func<Node>>((part, i) => () => Matches(part, null, parts[i])),
            .. pattern.PropertySubpatterns.Select<IPropertySubpatternOperation, Func<Node>>(
                part => () => Matches(part.Pattern, null, run.Frame.With(run.Store.Temporary(whole), () => run.Evaluate(part.Member)))),
        ];
    }

    private Node Items(IListPatternOperation list, Sequence items)
    {
        int count = list.Patterns.Length, gap = list.Patterns.TakeWhile(pattern => pattern is not ISlicePatternOperation).Count();
        if (gap == count ? items.Length != count : items.Length < count - 1)
        {
            return run.Graph.Constant(false);
        }

        Value rest = items with { Start = items.Start + gap, Length = items.Length - count + 1 };
        return All(list.Patterns.Select<IPatternOperation, Func<Node>>((pattern, i) => () => pattern switch
        {
            ISlicePatternOperation { Pattern: null } => run.Graph.Constant(true),
            ISlicePatternOperation slice => Matches(slice.Pattern, null, list.InputType is IArrayTypeSymbol ? run.Sequences.Copy((Sequence)rest) : rest),
            _ => Matches(pattern, null, items[i < gap ? i : items.Length - count + i].Get()),
        }));
    }
}
