using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>Integer arithmetic with its C# meaning: folded when known, passed through when it depends on parameters alone.</summary>
internal sealed class Integers(
    Cursor cursor, Basics basics, Dependence dependence, Flow flow, Failures failures, OutsideOperators outsideOperators,
    SteppedIntegers steppedIntegers)
{
    public const string Overflow = "an integer overflows";
    public const string DivisionByZero = "an integer is divided by zero";

    public Value Binary(BinaryOperatorKind kind, Value a, Value b, ITypeSymbol type, bool isChecked)
    {
        if (kind is Divide or Remainder && b is Whole { Number.IsZero: true })
        {
            throw failures.Fail(DivisionByZero);
        }

        return (a, b) switch
        {
            (Whole x, Whole y) when kind.IsComparison() => basics.Truth(Holds(kind, x.Number.CompareTo(y.Number))),
            (Whole x, Whole y) => Fit(Fold(kind, x.Number, y.Number, IntegerType.Of(type)!.Value), type, ChecksOverflow(kind, isChecked)),
            (Stepped, _) or (_, Stepped) when kind.IsComparison() =>
                basics.Truth(steppedIntegers.Compare(kind, steppedIntegers.From(a), steppedIntegers.From(b))),
            (Stepped { Node.IsVarying: true }, _) or (_, Stepped { Node.IsVarying: true }) or (Stepped, Whole)
                when steppedIntegers.Binary(kind, a, b, type, isChecked) is { } result => SteppedIntegers.Settle(result),
            _ when dependence.Varies(a) || dependence.Varies(b) =>
                throw cursor.Unsupported("this operator on an integer that depends on the state"),
            _ => outsideOperators.Binary(kind, a, b, type, isChecked),
        };
    }

    public Value Add(Value a, Value b) => OnEach(BinaryOperatorKind.Add, a, b, basics.Int32);

    public Value Subtract(Value a, Value b) => OnEach(BinaryOperatorKind.Subtract, a, b, basics.Int32);

    public Graph.Node Less(Value a, Value b) => basics.NodeOf(OnEach(LessThan, a, b, basics.Boolean));

    public Whole Fit(BigInteger number, ITypeSymbol type, bool isChecked)
    {
        BigInteger wrapped = IntegerType.Of(type)!.Value.Wrap(number);
        return isChecked && wrapped != number ? throw failures.Fail(Overflow) : new Whole(type, wrapped);
    }

    /// <summary>The least integer divided by −1 throws in any context, and a shift in none.</summary>
    public static bool ChecksOverflow(BinaryOperatorKind kind, bool isChecked) =>
        kind == Divide || (isChecked && kind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or Multiply);

    public static bool Holds(BinaryOperatorKind comparison, int sign) => comparison switch
    {
        LessThan => sign < 0,
        LessThanOrEqual => sign <= 0,
        GreaterThan => sign > 0,
        GreaterThanOrEqual => sign >= 0,
        NotEquals => sign != 0,
        _ => sign == 0,
    };

    private Value OnEach(BinaryOperatorKind kind, Value a, Value b, ITypeSymbol type) =>
        flow.Each(a, x => flow.Each(b, y => Binary(kind, x, y, type, isChecked: false)));

    private static BigInteger Fold(BinaryOperatorKind kind, BigInteger a, BigInteger b, IntegerType type) => kind switch
    {
        BinaryOperatorKind.Add => a + b,
        BinaryOperatorKind.Subtract => a - b,
        Multiply => a * b,
        Divide => a / b,
        Remainder => a % b,
        And => a & b,
        Or => a | b,
        ExclusiveOr => a ^ b,
        LeftShift => a << (int)(b & (type.PromotedBits - 1)),
        RightShift => a >> (int)(b & (type.PromotedBits - 1)),
        _ => new IntegerType(type.PromotedBits, Signed: false).Wrap(a) >> (int)(b & (type.PromotedBits - 1)),
    };
}
