using System.Numerics;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Converts values between types, and tests them for a type or for null.</summary>
internal sealed class Conversions(
    Compilation compilation, GraphBuilder graph, Cursor cursor, Visibility visibility, Basics basics, Dependence dependence,
    CallStack stack, Flow flow, Failures failures, Externals externals, OutsideOperators outsideOperators, Objects objects,
    SteppedIntegers steppedIntegers, Integers integers, IEvaluator evaluator)
{
    public Value Evaluate(IConversionOperation conversion)
    {
        ITypeSymbol type = stack.TypeOf(conversion);
        if (conversion.Operand is IDefaultValueOperation { Syntax.RawKind: (int)SyntaxKind.DefaultLiteralExpression })
        {
            return basics.Default(type);
        }

        Value value = evaluator.Evaluate(conversion.Operand);
        if (stack.UserDefined(conversion.OperatorMethod, conversion.ConstrainedToType) is { } method)
        {
            return Call(method, value, type);
        }

        if (conversion.GetConversion().IsUnboxing && value is not Opaque { Type.IsValueType: false } && !type.IsNullable())
        {
            failures.FailIf(graph.Not(IsOfType(value, type)), "a cast fails");
        }

        return conversion.IsTryCast
            ? flow.Each(value, one => flow.Branch(IsOfType(one, type.WithoutNullable()), () => Convert(one, type), () => Value.Null))
            : Convert(value, type, conversion.IsChecked);
    }

    /// <summary>Converts where the operation tree does not show how, so that a user-defined conversion must be looked up.</summary>
    public Value ConvertByAnyMeans(Value value, ITypeSymbol type) => flow.Each(value, one =>
        one.Type is { } from && !from.Is(type) && !(from.IsNumber() && type.IsNumber())
        && compilation.ClassifyCommonConversion(from, type).MethodSymbol is { } method
            ? Call(method, one, type)
            : Convert(one, type));

    /// <summary>Applies a built-in conversion.</summary>
    public Value Convert(Value value, ITypeSymbol type, bool isChecked = false)
    {
        if (value is not Choice && type.Is(value.Type))
        {
            return value;
        }

        ITypeSymbol target = type.WithoutNullable();
        return value switch
        {
            Choice => flow.Each(value, one => Convert(one, type, isChecked)),
            Literal { Content: null } when type.IsSpan() => basics.Default(type),
            Literal { Content: null } => type.IsValueType && !type.IsNullable() ? throw failures.Fail(Objects.NullReference) : value,
            _ when target.Is(value.Type) => value,
            _ when value.Type.IsNumber() && target.IsNumber() => Number(value, target, isChecked),
            _ when value.Type is { IsTupleType: true } && target is INamedTypeSymbol { IsTupleType: true } tuple => Tuple(value, tuple),
            Opaque opaque when !IsAlways(opaque.Type!, type) =>
                externals.Compute(type, $"({visibility.Name(type)}){Boxed(opaque, type)}", mayThrow: true),
            _ => value,
        };
    }

    public Node IsNull(Value value) => value switch
    {
        Choice => basics.NodeOf(flow.Each(value, one => basics.Truth(IsNull(one)))),
        Opaque { IsThis: false } opaque when !opaque.Type!.IsValueType || opaque.Type.IsNullable() =>
            basics.NodeOf(externals.Compute(basics.Boolean, $"{opaque.Code} is null", mayThrow: false)),
        _ => graph.Constant(value is Literal { Content: null }),
    };

    /// <summary>Branches on null. The other side gets the value, taken out of its <c>Nullable</c>.</summary>
    public Value IfNull(Value value, Func<Value> isNull, Func<Value, Value> otherwise) =>
        flow.Each(value, one => flow.Branch(IsNull(one), isNull, () => otherwise(Unwrapped(one))));

    public Node IsOfType(Value value, ITypeSymbol type) => value switch
    {
        Choice => basics.NodeOf(flow.Each(value, one => basics.Truth(IsOfType(one, type)))),
        Literal { Content: null } => graph.Constant(false),
        Sequence { Storage.IsComputed: false } items when IsViewOf(type, items.Storage.Element) => graph.Constant(true),
        { Type: null } => throw cursor.Unsupported("a type test on this value"),
        _ when IsAlways(value.Type.WithoutNullable(), type) => graph.Not(IsNull(value)),
        Opaque opaque =>
            basics.NodeOf(externals.Compute(basics.Boolean, $"(object){opaque.Code} is {visibility.Name(type)}", mayThrow: false)),
        _ => graph.Constant(false),
    };

    private static bool IsViewOf(ITypeSymbol type, ITypeSymbol element) =>
        type.IsSpan() || (type is IArrayTypeSymbol array && array.ElementType.Is(element));

    private static bool Fits(double real, ITypeSymbol type) =>
        IntegerType.Of(type) is { } range && Math.Abs(real) < 1e30 && range.Holds(new BigInteger(real));

    private Struct Tuple(Value tuple, INamedTypeSymbol type) =>
        Objects.Tuple(type, [.. objects.Elements(tuple).Select((element, i) => ConvertByAnyMeans(element, type.TupleElements[i].Type))]);

    private Value Unwrapped(Value value) => value is Opaque opaque && opaque.Type.IsNullable()
        ? externals.Refer(opaque.Type!.WithoutNullable(), $"{opaque.Code}.GetValueOrDefault()", mayThrow: false)
        : value;

    private bool IsAlways(ITypeSymbol from, ITypeSymbol to) =>
        ((CSharpCompilation)compilation).ClassifyConversion(from, to) is { IsImplicit: true } conversion
        && (conversion.IsIdentity || conversion.IsReference || conversion.IsBoxing);

    // An upcast leaves no trace in a value, so the way down to another type may have to lead through object again.
    private Code Boxed(Opaque value, ITypeSymbol type) =>
        type.IsSpan() || compilation.ClassifyCommonConversion(value.Type!, type) is { Exists: true, IsUserDefined: false }
            ? value.Code
            : $"(object){value.Code}";

    private Value Call(IMethodSymbol method, Value value, ITypeSymbol type)
    {
        ITypeSymbol parameter = method.Parameters[0].Type;
        Value Apply(Value one) => Convert(evaluator.Invoke(method, null, [Convert(one, parameter)], false), type);
        return type.IsNullable() && parameter.IsValueType && !parameter.IsNullable()
            ? IfNull(value, () => Value.Null, Apply)
            : Apply(value);
    }

    private Value Number(Value value, ITypeSymbol type, bool isChecked) => value switch
    {
        Whole known when type.IsWhole() => integers.Fit(known.Number, type, isChecked),
        Whole known when type.IsDouble() => basics.Real(known.Number.Sign < 0 ? (long)known.Number : (double)(ulong)known.Number),
        Literal { Content: float single } when type.IsDouble() => basics.Real(single),
        Stepped stepped when type.IsDouble() => basics.Real(stepped.Node),
        Stepped stepped when type.IsWhole() => steppedIntegers.Fit(stepped, type, isChecked),
        Scalar { Node: { IsConstant: true, Number: var real } } when Fits(real, type) => new Whole(type, new BigInteger(real)),
        Scalar real when type.IsWhole() && (real.Node.IsVarying || real.Node.IsConstant) =>
            SteppedIntegers.Settle(steppedIntegers.FromReal(real.Node, type, isChecked)),
        _ when dependence.Varies(value) => throw cursor.Error(Rules.Precision, type),
        _ => outsideOperators.Cast(value, type, isChecked),
    };
}
