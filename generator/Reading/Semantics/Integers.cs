using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>Integer arithmetic with its C# meaning: folded when known, passed through when it depends on parameters alone.</summary>
internal sealed class Integers(Interpreter run)
{
    public const string Overflow = "an integer overflows";
    public const string DivisionByZero = "an integer is divided by zero";

    public Value Binary(BinaryOperatorKind kind, Value a, Value b, ITypeSymbol type, bool isChecked)
    {
        if (kind is Divide or Remainder && b is Whole { Number.IsZero: true })
        {
            throw run.Failures.Fail(DivisionByZero);
        }

        return (a, b) switch
        {
            (Whole x, Whole y) when Operators.IsComparison(kind) => run.Truth(Holds(kind, x.Number.CompareTo(y.Number))),
            (Whole x, Whole y) => Fit(Fold(kind, x.Number, y.Number, IntegerType.Of(type)!.Value), type, ChecksOverflow(kind, isChecked)),
            (Stepped, _) or (_, Stepped) when Operators.IsComparison(kind) => run.Truth(run.Stepped.Compare(kind, run.Stepped.From(a), run.Stepped.From(b))),
            (Stepped { Node.IsVarying: true }, _) or (_, Stepped { Node.IsVarying: true }) or (Stepped, Whole)
                when run.Stepped.Binary(kind, a, b, type, isChecked) is { } result => SteppedIntegers.Settle(result),
            _ when run.Varies(a) || run.Varies(b) => throw run.Cursor.Unsupported("this operator on an integer that depends on the state"),
            _ => run.Externals.Binary(kind, a, b, type, isChecked),
        };
    }

    public Value Add(Value a, Value b) => run.Operators.Binary(BinaryOperatorKind.Add, a, b, run.Int32, false);

    public Value Subtract(Value a, Value b) => run.Operators.Binary(BinaryOperatorKind.Subtract, a, b, run.Int32, false);

    public Graph.Node Less(Value a, Value b) => run.NodeOf(run.Operators.Binary(LessThan, a, b, run.Boolean, false));

    public Whole Fit(BigInteger number, ITypeSymbol type, bool isChecked)
    {
        BigInteger wrapped = IntegerType.Of(type)!.Value.Wrap(number);
        return isChecked && wrapped != number ? throw run.Failures.Fail(Overflow) : new Whole(type, wrapped);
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
