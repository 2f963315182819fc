using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>Evaluates unary and binary operators.</summary>
internal sealed class Operators(
    GraphBuilder graph, Cursor cursor, Basics basics, CallStack stack, Flow flow, OutsideOperators outsideOperators, Objects objects,
    Integers integers, Conversions conversions, IEvaluator evaluator)
{
    private const BinaryOperatorKind Equal = BinaryOperatorKind.Equals;

    public Value Evaluate(IBinaryOperation binary)
    {
        BinaryOperatorKind kind = binary.OperatorKind;
        IMethodSymbol? method = stack.UserDefined(binary.OperatorMethod, binary.ConstrainedToType);
        if (kind is ConditionalAnd or ConditionalOr)
        {
            Node first = method is null ? evaluator.Test(binary.LeftOperand) : throw cursor.Unsupported("a user-defined && or ||");
            Node Second() => evaluator.Test(binary.RightOperand);
            return basics.Truth(kind == ConditionalAnd ? AndAlso(first, Second) : OrElse(first, Second));
        }

        Value left = evaluator.Evaluate(binary.LeftOperand), right = evaluator.Evaluate(binary.RightOperand);
        if (method is null && kind is Equal or NotEquals && (left is Literal { Content: null } || right is Literal { Content: null }))
        {
            return Negated(kind == NotEquals, graph.And(conversions.IsNull(left), conversions.IsNull(right)));
        }

        if (method is null && ComparesReferences(binary))
        {
            return Negated(kind == NotEquals, basics.NodeOf(flow.Each(left, a => flow.Each(right, b => AreSame(a, b)))));
        }

        if (binary.IsLifted && kind is And or Or && stack.TypeOf(binary).WithoutNullable().IsBoolean())
        {
            throw cursor.Unsupported("& or | on 'bool?'");
        }

        Value Apply(Value a, Value b) => method is null
            ? Binary(kind, a, b, stack.TypeOf(binary).WithoutNullable(), binary.IsChecked)
            : evaluator.Invoke(method, null, [a, b], false);
        Value WithNull() => kind is Equal or NotEquals
            ? Negated(kind == NotEquals, graph.And(conversions.IsNull(left), conversions.IsNull(right)))
            : kind.IsComparison() ? basics.Truth(false) : Value.Null;
        return Lift(binary.IsLifted, left, right, Apply, WithNull);
    }

    public Value Evaluate(IUnaryOperation unary)
    {
        Value operand = evaluator.Evaluate(unary.Operand);
        if (unary.OperatorKind == UnaryOperatorKind.Hat)
        {
            return new Position(operand, FromEnd: true);
        }

        IMethodSymbol? method = stack.UserDefined(unary.OperatorMethod, unary.ConstrainedToType);
        return Lift(unary.IsLifted, operand, basics.Int(0), (value, _) => method is null
            ? flow.Each(value, one => Unary(unary.OperatorKind, one, stack.TypeOf(unary).WithoutNullable(), unary.IsChecked))
            : evaluator.Invoke(method, null, [value], false));
    }

    public Value Evaluate(ITupleBinaryOperation tuples)
    {
        Value left = evaluator.Evaluate(tuples.LeftOperand), right = evaluator.Evaluate(tuples.RightOperand);
        return Negated(tuples.OperatorKind == NotEquals, AreEqual(left, right, byEquals: false));
    }

    public Value Lift(bool isLifted, Value a, Value b, Func<Value, Value, Value> apply, Func<Value>? withNull = null)
    {
        withNull ??= () => Value.Null;
        return isLifted ? conversions.IfNull(a, withNull, x => conversions.IfNull(b, withNull, y => apply(x, y))) : apply(a, b);
    }

    public Node AndAlso(Node first, Func<Node> second) =>
        basics.NodeOf(flow.Branch(first, () => basics.Truth(second()), () => basics.Truth(false)));

    public Node OrElse(Node first, Func<Node> second) =>
        basics.NodeOf(flow.Branch(first, () => basics.Truth(true), () => basics.Truth(second())));

    public Value Binary(BinaryOperatorKind kind, Value a, Value b, ITypeSymbol type, bool isChecked) => (a, b) switch
    {
        (Scalar x, Scalar y) => x.Type.IsBoolean() ? basics.Truth(Logic(kind, x.Node, y.Node)) : Reals(kind, x.Node, y.Node),
        (Choice, _) or (_, Choice) => flow.Each(a, x => flow.Each(b, y => Binary(kind, x, y, type, isChecked))),
        _ when a.Type.IsWhole() && b.Type.IsWhole() => integers.Binary(kind, a, b, type, isChecked),
        (Instance or Sequence, _) or (_, Instance or Sequence) => throw cursor.Unsupported("a comparison of references"),
        _ => outsideOperators.Binary(kind, a, b, type, isChecked),
    };

    /// <summary>Compares as tuples do with ==, or as records and <c>Equals</c> do, for which NaN equals NaN.</summary>
    public Node AreEqual(Value a, Value b, bool byEquals)
    {
        if (a is Scalar x && b is Scalar y && x.Type.IsDouble() && byEquals)
        {
            Node numbers = graph.Or(graph.Equal(x.Node, x.Node), graph.Equal(y.Node, y.Node));
            return graph.Or(Reals(Equal, x.Node, y.Node).Node, graph.Not(numbers));
        }

        if (a.Type is INamedTypeSymbol { IsValueType: true } type
            && (type.IsTupleType || (type.Is(b.Type) && type.IsRecord && HasDefaultEquality(type))))
        {
            Node AreEqualIn(IFieldSymbol field) => AreEqual(objects.Read(a, field), objects.Read(b, field), byEquals || type.IsRecord);
            return type.InstanceFields().Select(AreEqualIn).Aggregate(graph.Constant(true), graph.And);
        }

        return a.Type.IsWhole() || a is Scalar
            ? basics.NodeOf(Binary(Equal, a, b, basics.Boolean, false))
            : throw cursor.Unsupported("an equality test on values of this type");
    }

    // The types as written decide, whatever the values are known to be.
    private static bool ComparesReferences(IBinaryOperation binary) =>
        binary is { OperatorKind: Equal or NotEquals, LeftOperand.Type: { IsReferenceType: true } left, RightOperand.Type: { } right }
        && !(left.SpecialType == SpecialType.System_String && right.SpecialType == SpecialType.System_String)
        && !(left.TypeKind == TypeKind.Delegate && right.TypeKind == TypeKind.Delegate);

    // A boxed value and a folded string have no identity here.
    private Value AreSame(Value a, Value b) => (a, b) switch
    {
        (Literal { Content: null }, _) => basics.Truth(conversions.IsNull(b)),
        (_, Literal { Content: null }) => basics.Truth(conversions.IsNull(a)),
        (Opaque { Type.IsReferenceType: true } x, Opaque { Type.IsReferenceType: true } y) => outsideOperators.AreSame(x, y),
        _ => throw cursor.Unsupported("a comparison of references"),
    };

    private static bool HasDefaultEquality(INamedTypeSymbol record) =>
        record.GetMembers(nameof(Equals)).All(method => method.IsImplicitlyDeclared);

    // Steps and choices between constants have no derivatives to lose.
    private static bool HasSlope(Node node) => node.IsVarying && node.Op switch
    {
        Op.Call => Functions.Primitive(node.Text).Expansion != Expansion.Step,
        Op.Select => node.Operands.Skip(1)
            .Any(side => side.IsVarying && (side.Op == Op.Select ? side[1].IsVarying || side[2].IsVarying : HasSlope(side))),
        _ => true,
    };

    private Scalar Negated(bool negate, Node truth) => basics.Truth(negate ? graph.Not(truth) : truth);

    private Value Unary(UnaryOperatorKind kind, Value value, ITypeSymbol type, bool isChecked) => (kind, value) switch
    {
        (UnaryOperatorKind.Plus, _) => value,
        (UnaryOperatorKind.Not, Scalar truth) => Negated(true, truth.Node),
        (UnaryOperatorKind.Minus, Scalar real) => basics.Real(graph.Negate(real.Node)),
        (UnaryOperatorKind.Minus, _) when type.IsWhole() => integers.Binary(Subtract, new Whole(type, 0), value, type, isChecked),
        (UnaryOperatorKind.Minus, _) => outsideOperators.Negate(value, type),
        (UnaryOperatorKind.BitwiseNegation, _) when IntegerType.Of(type) is { } range =>
            integers.Binary(type.TypeKind == TypeKind.Enum ? ExclusiveOr : Subtract, new Whole(type, range.Wrap(-1)), value, type, false),
        _ => throw cursor.Unsupported("this operator"),
    };

    private Node Logic(BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        And => graph.And(a, b),
        Or => graph.Or(a, b),
        Equal => graph.Select(a, b, graph.Not(b)),
        _ => graph.Select(a, graph.Not(b), b),
    };

    private Scalar Reals(BinaryOperatorKind kind, Node a, Node b)
    {
        if (kind is Equal or NotEquals && a != b && (HasSlope(a) || HasSlope(b)))
        {
            cursor.Warn(Rules.Equality);
        }

        return kind switch
        {
            Add => basics.Real(graph.Add(a, b)),
            Subtract => basics.Real(graph.Subtract(a, b)),
            Multiply => basics.Real(graph.Multiply(a, b)),
            Divide => basics.Real(graph.Divide(a, b, cursor.Site)),
            Remainder => basics.Real(graph.Call("Remainder", cursor.Site, a, b)),
            _ => basics.Truth(graph.Compare(kind, a, b)),
        };
    }
}
