using System.Numerics;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Converts values between types, and tests them for a type or for null.</summary>
internal sealed class Conversions(Interpreter run)
{
    public Value Evaluate(IConversionOperation conversion)
    {
        ITypeSymbol type = run.TypeOf(conversion);
        if (conversion.Operand is IDefaultValueOperation { Syntax.RawKind: (int)SyntaxKind.DefaultLiteralExpression })
        {
            return run.Default(type);
        }

        if (conversion.GetConversion().IsInlineArray)
        {
            return run.InlineArrays.View(conversion.Operand);
        }

        Value value = run.Evaluate(conversion.Operand);
        if (run.Operators.UserDefined(conversion.OperatorMethod, conversion.ConstrainedToType) is { } method)
        {
            return Call(method, value, type);
        }

        if (conversion.GetConversion().IsUnboxing && value is not Opaque { Type.IsValueType: false } && !type.IsNullable())
        {
            run.Failures.FailIf(run.Graph.Not(IsOfType(value, type)), "a cast fails");
        }

        return conversion.IsTryCast
            ? run.Flow.Each(value, one => run.Flow.Branch(IsOfType(one, type.WithoutNullable()), () => Convert(one, type), () => Value.Null))
            : Convert(value, type, conversion.IsChecked);
    }

    /// <summary>Converts where the operation tree does not show how, so that a user-defined conversion must be looked up.</summary>
    public Value ConvertByAnyMeans(Value value, ITypeSymbol type) => run.Flow.Each(value, one =>
        one.Type is { } from && !from.Is(type) && !(from.IsNumber() && type.IsNumber()) && run.Compilation.ClassifyCommonConversion(from, type).MethodSymbol is { } method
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
            Choice => run.Flow.Each(value, one => Convert(one, type, isChecked)),
            Literal { Content: null } when type.IsSpan() => run.Default(type),
            Literal { Content: null } => type.IsValueType && !type.IsNullable() ? throw run.Failures.Fail(Objects.NullReference) : value,
            _ when target.Is(value.Type) => value,
            _ when value.Type.IsNumber() && target.IsNumber() => Number(value, target, isChecked),
            _ when value.Type is { IsTupleType: true } && target is INamedTypeSymbol { IsTupleType: true } tuple =>
                Objects.Tuple(tuple, [.. run.Objects.Elements(value).Select((element, i) => ConvertByAnyMeans(element, tuple.TupleElements[i].Type))]),
            Opaque opaque when !IsAlways(opaque.Type!, type) => run.Externals.Compute(type, $"({run.Access.Name(type)}){Boxed(opaque, type)}", mayThrow: true),
            _ => value,
        };
    }

    public Node IsNull(Value value) => value switch
    {
        Choice => run.NodeOf(run.Flow.Each(value, one => run.Truth(IsNull(one)))),
        Opaque { IsThis: false } opaque when !opaque.Type!.IsValueType || opaque.Type.IsNullable() =>
            run.NodeOf(run.Externals.Compute(run.Boolean, $"{opaque.Code} is null", mayThrow: false)),
        _ => run.Graph.Constant(value is Literal { Content: null }),
    };

    /// <summary>Branches on null. The other side gets the value, taken out of its <c>Nullable</c>.</summary>
    public Value IfNull(Value value, Func<Value> isNull, Func<Value, Value> otherwise) => run.Flow.Each(value, one => run.Flow.Branch(IsNull(one), isNull, () =>
        otherwise(one is Opaque opaque && opaque.Type.IsNullable() ? run.Externals.Refer(opaque.Type!.WithoutNullable(), $"{opaque.Code}.GetValueOrDefault()", mayThrow: false) : one)));

    public Node IsOfType(Value value, ITypeSymbol type) => value switch
    {
        Choice => run.NodeOf(run.Flow.Each(value, one => run.Truth(IsOfType(one, type)))),
        Literal { Content: null } => run.Graph.Constant(false),
        Sequence { Storage.IsComputed: false } items when type.IsSpan() || (type is IArrayTypeSymbol && items.Storage.Element.Is(type.Element())) => run.Graph.Constant(true),
        { Type: null } => throw run.Cursor.Unsupported("a type test on this value"),
        _ when IsAlways(value.Type.WithoutNullable(), type) => run.Graph.Not(IsNull(value)),
        Opaque opaque => run.NodeOf(run.Externals.Compute(run.Boolean, $"(object){opaque.Code} is {run.Access.Name(type)}", mayThrow: false)),
        _ => run.Graph.Constant(false),
    };

    private bool IsAlways(ITypeSymbol from, ITypeSymbol to) =>
        ((CSharpCompilation)run.Compilation).ClassifyConversion(from, to) is { IsImplicit: true } conversion
        && (conversion.IsIdentity || conversion.IsReference || conversion.IsBoxing);

    // An upcast leaves no trace in a value, so the way down to another type may have to lead through object again.
    private string Boxed(Opaque value, ITypeSymbol type) =>
        type.IsSpan() || run.Compilation.ClassifyCommonConversion(value.Type!, type) is { Exists: true, IsUserDefined: false }
            ? value.Code
            : $"(object){value.Code}";

    private Value Call(IMethodSymbol method, Value value, ITypeSymbol type)
    {
        ITypeSymbol parameter = method.Parameters[0].Type;
        Value Apply(Value one) => Convert(run.Calls.Invoke(method, null, [Convert(one, parameter)], false), type);
        return type.IsNullable() && parameter.IsValueType && !parameter.IsNullable() ? IfNull(value, () => Value.Null, Apply) : Apply(value);
    }

    private Value Number(Value value, ITypeSymbol type, bool isChecked) => value switch
    {
        Whole known when type.IsWhole() => run.Integers.Fit(known.Number, type, isChecked),
        Whole known when type.IsDouble() => run.Real(known.Number.Sign < 0 ? (long)known.Number : (double)(ulong)known.Number),
        Literal { Content: float single } when type.IsDouble() => run.Real(single),
        Stepped stepped when type.IsDouble() => run.Real(stepped.Node),
        Stepped stepped when type.IsWhole() => run.Stepped.Fit(stepped, type, isChecked),
        Scalar { Node: { IsConstant: true, Number: var real } } when IntegerType.Of(type) is { } range && Math.Abs(real) < 1e30 && range.Holds(new BigInteger(real)) =>
            new Whole(type, new BigInteger(real)),
        Scalar real when type.IsWhole() && (real.Node.IsVarying || real.Node.IsConstant) => SteppedIntegers.Settle(run.Stepped.FromReal(real.Node, type, isChecked)),
        _ when run.Varies(value) => throw run.Cursor.Error(Rules.Precision, type),
        _ => run.Externals.Cast(value, type, isChecked),
    };
}
