using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>Evaluates unary and binary operators.</summary>
internal sealed class Operators(Interpreter run)
{
    private const BinaryOperatorKind Equal = BinaryOperatorKind.Equals;

    public static bool IsComparison(BinaryOperatorKind kind) => kind is Equal or NotEquals or LessThan or LessThanOrEqual or GreaterThan or GreaterThanOrEqual;

    public Value Evaluate(IBinaryOperation binary)
    {
        BinaryOperatorKind kind = binary.OperatorKind;
        IMethodSymbol? method = UserDefined(binary.OperatorMethod, binary.ConstrainedToType);
        if (kind is ConditionalAnd or ConditionalOr)
        {
            Node first = method is null ? run.Test(binary.LeftOperand) : throw run.Cursor.Unsupported("a user-defined && or ||");
            return run.Truth(kind == ConditionalAnd ? AndAlso(first, () => run.Test(binary.RightOperand)) : OrElse(first, () => run.Test(binary.RightOperand)));
        }

        Value left = run.Evaluate(binary.LeftOperand), right = run.Evaluate(binary.RightOperand);
        if (method is null && kind is Equal or NotEquals && (left is Literal { Content: null } || right is Literal { Content: null }))
        {
            return Negated(kind == NotEquals, run.Graph.And(run.Conversions.IsNull(left), run.Conversions.IsNull(right)));
        }

        if (method is null && ComparesReferences(binary))
        {
            return Negated(kind == NotEquals, run.NodeOf(run.Flow.Each(left, a => run.Flow.Each(right, b => AreSame(a, b)))));
        }

        if (binary.IsLifted && kind is And or Or && run.TypeOf(binary).WithoutNullable().IsBoolean())
        {
            throw run.Cursor.Unsupported("& or | on 'bool?'");
        }

        Value Apply(Value a, Value b) => method is null
            ? Binary(kind, a, b, run.TypeOf(binary).WithoutNullable(), binary.IsChecked)
            : run.Calls.Invoke(method, null, [a, b], false);
        Value WithNull() => kind is Equal or NotEquals
            ? Negated(kind == NotEquals, run.Graph.And(run.Conversions.IsNull(left), run.Conversions.IsNull(right)))
            : IsComparison(kind) ? run.Truth(false) : Value.Null;
        return Lift(binary.IsLifted, left, right, Apply, WithNull);
    }

    public Value Evaluate(IUnaryOperation unary)
    {
        Value operand = run.Evaluate(unary.Operand);
        if (unary.OperatorKind == UnaryOperatorKind.Hat)
        {
            return new Position(operand, FromEnd: true);
        }

        IMethodSymbol? method = UserDefined(unary.OperatorMethod, unary.ConstrainedToType);
        return Lift(unary.IsLifted, operand, run.Int(0), (value, _) => method is null
            ? run.Flow.Each(value, one => Unary(unary.OperatorKind, one, run.TypeOf(unary).WithoutNullable(), unary.IsChecked))
            : run.Calls.Invoke(method, null, [value], false));
    }

    public Value Evaluate(ITupleBinaryOperation tuples) =>
        Negated(tuples.OperatorKind == NotEquals, AreEqual(run.Evaluate(tuples.LeftOperand), run.Evaluate(tuples.RightOperand), byEquals: false));

    /// <summary>The method behind an operator, or null where it is the built-in one, as in generic math on double.</summary>
    public IMethodSymbol? UserDefined(IMethodSymbol? method, ITypeSymbol? constrainedTo) =>
        method is null || (constrainedTo is null ? method.ContainingType : run.Frame.Types.Resolve(constrainedTo)).IsNumber() ? null : run.Calls.Target(method, constrainedTo);

    public Value Lift(bool isLifted, Value a, Value b, Func<Value, Value, Value> apply, Func<Value>? withNull = null)
    {
        withNull ??= () => Value.Null;
        return isLifted ? run.Conversions.IfNull(a, withNull, x => run.Conversions.IfNull(b, withNull, y => apply(x, y))) : apply(a, b);
    }

    public Node AndAlso(Node first, Func<Node> second) => run.NodeOf(run.Flow.Branch(first, () => run.Truth(second()), () => run.Truth(false)));

    public Node OrElse(Node first, Func<Node> second) => run.NodeOf(run.Flow.Branch(first, () => run.Truth(true), () => run.Truth(second())));

    public Value Binary(BinaryOperatorKind kind, Value a, Value b, ITypeSymbol type, bool isChecked) => (a, b) switch
    {
        (Scalar x, Scalar y) => x.Type.IsBoolean() ? run.Truth(Logic(kind, x.Node, y.Node)) : Reals(kind, x.Node, y.Node),
        (Choice, _) or (_, Choice) => run.Flow.Each(a, x => run.Flow.Each(b, y => Binary(kind, x, y, type, isChecked))),
        _ when a.Type.IsWhole() && b.Type.IsWhole() => run.Integers.Binary(kind, a, b, type, isChecked),
        (Instance or Sequence, _) or (_, Instance or Sequence) => throw run.Cursor.Unsupported("a comparison of references"),
        _ => run.Externals.Binary(kind, a, b, type, isChecked),
    };

    public Node Compare(BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        LessThan => run.Graph.Less(a, b),
        LessThanOrEqual => run.Graph.LessOrEqual(a, b),
        GreaterThan => run.Graph.Less(b, a),
        GreaterThanOrEqual => run.Graph.LessOrEqual(b, a),
        Equal => run.Graph.Equal(a, b),
        _ => run.Graph.Not(run.Graph.Equal(a, b)),
    };

    /// <summary>Compares as tuples do with ==, or as records and <c>Equals</c> do, for which NaN equals NaN.</summary>
    public Node AreEqual(Value a, Value b, bool byEquals)
    {
        if (a is Scalar x && b is Scalar y && x.Type.IsDouble() && byEquals)
        {
            Node numbers = run.Graph.Or(run.Graph.Equal(x.Node, x.Node), run.Graph.Equal(y.Node, y.Node));
            return run.Graph.Or(Reals(Equal, x.Node, y.Node).Node, run.Graph.Not(numbers));
        }

        if (a.Type is INamedTypeSymbol { IsValueType: true } type && (type.IsTupleType || (type.Is(b.Type) && type.IsRecord && HasDefaultEquality(type))))
        {
            return Objects.FieldsOf(type).Aggregate(
                run.Graph.Constant(true), (all, field) => run.Graph.And(all, AreEqual(run.Objects.Read(a, field), run.Objects.Read(b, field), byEquals || type.IsRecord)));
        }

        return a.Type.IsWhole() || a is Scalar
            ? run.NodeOf(Binary(Equal, a, b, run.Boolean, false))
            : throw run.Cursor.Unsupported("an equality test on values of this type");
    }

    // The types as written decide, whatever the values are known to be.
    private static bool ComparesReferences(IBinaryOperation binary) =>
        binary is { OperatorKind: Equal or NotEquals, LeftOperand.Type: { IsReferenceType: true } left, RightOperand.Type: { } right }
        && !(left.SpecialType == SpecialType.System_String && right.SpecialType == SpecialType.System_String)
        && !(left.TypeKind == TypeKind.Delegate && right.TypeKind == TypeKind.Delegate);

    // A boxed value and a folded string have no identity here.
    private Value AreSame(Value a, Value b) => (a, b) switch
    {
        (Literal { Content: null }, _) => run.Truth(run.Conversions.IsNull(b)),
        (_, Literal { Content: null }) => run.Truth(run.Conversions.IsNull(a)),
        (Opaque { Type.IsReferenceType: true } x, Opaque { Type.IsReferenceType: true } y) =>
            run.Externals.Compute(run.Boolean, $"(object){x.Code} == (object){y.Code}", mayThrow: false),
        _ => throw run.Cursor.Unsupported("a comparison of references"),
    };

    private static bool HasDefaultEquality(INamedTypeSymbol record) => record.GetMembers(nameof(Equals)).All(method => method.IsImplicitlyDeclared);

    // Steps and choices between constants have no derivatives to lose.
    private static bool HasSlope(Node node) => node.IsVarying && node.Op switch
    {
        Op.Call => Functions.Primitive(node.Text).Expansion != Expansion.Step,
        Op.Select => node.Operands.Skip(1).Any(side => side.IsVarying && (side.Op == Op.Select ? side[1].IsVarying || side[2].IsVarying : HasSlope(side))),
        _ => true,
    };

    private Scalar Negated(bool negate, Node truth) => run.Truth(negate ? run.Graph.Not(truth) : truth);

    private Value Unary(UnaryOperatorKind kind, Value value, ITypeSymbol type, bool isChecked) => (kind, value) switch
    {
        (UnaryOperatorKind.Plus, _) => value,
        (UnaryOperatorKind.Not, Scalar truth) => Negated(true, truth.Node),
        (UnaryOperatorKind.Minus, Scalar real) => run.Real(run.Graph.Negate(real.Node)),
        (UnaryOperatorKind.Minus, _) when type.IsWhole() => run.Integers.Binary(Subtract, new Whole(type, 0), value, type, isChecked),
        (UnaryOperatorKind.Minus, _) => run.Externals.Compute(type, $"-{run.Renderer.Render(value, type)}", mayThrow: false),
        (UnaryOperatorKind.BitwiseNegation, _) when IntegerType.Of(type) is { } range =>
            run.Integers.Binary(type.TypeKind == TypeKind.Enum ? ExclusiveOr : Subtract, new Whole(type, range.Wrap(-1)), value, type, false),
        _ => throw run.Cursor.Unsupported("this operator"),
    };

    private Node Logic(BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        And => run.Graph.And(a, b),
        Or => run.Graph.Or(a, b),
        Equal => run.Graph.Select(a, b, run.Graph.Not(b)),
        _ => run.Graph.Select(a, run.Graph.Not(b), b),
    };

    private Scalar Reals(BinaryOperatorKind kind, Node a, Node b)
    {
        if (kind is Equal or NotEquals && a != b && (HasSlope(a) || HasSlope(b)))
        {
            run.Cursor.Warn(Rules.Equality);
        }

        return kind switch
        {
            Add => run.Real(run.Graph.Add(a, b)),
            Subtract => run.Real(run.Graph.Subtract(a, b)),
            Multiply => run.Real(run.Graph.Multiply(a, b)),
            Divide => run.Real(run.Graph.Divide(a, b, run.Cursor.Site)),
            Remainder => run.Real(run.Graph.Call("Remainder", run.Cursor.Site, a, b)),
            _ => run.Truth(Compare(kind, a, b)),
        };
    }
}
