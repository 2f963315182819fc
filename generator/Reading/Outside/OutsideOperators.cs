using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>Leaves built-in operators and casts to run time, for the types that the graph does not carry.</summary>
internal sealed class OutsideOperators(
    Compilation compilation, Cursor cursor, Visibility visibility, Basics basics, Renderer renderer, Externals externals)
{
    public Value Binary(BinaryOperatorKind kind, Value a, Value b, ITypeSymbol type, bool isChecked)
    {
        if (a is Literal { Content: string x } && b is Literal { Content: string y })
        {
            return kind == Add ? new Literal(a.Type, x + y) : basics.Truth(x == y == (kind != NotEquals));
        }

        if (type.SpecialType == SpecialType.System_String && !(KnownEffects.IsInert(a.Type) && KnownEffects.IsInert(b.Type)))
        {
            throw cursor.Unsupported("an object as part of a string");
        }

        bool isDecimal = type.SpecialType == SpecialType.System_Decimal;
        Code code = $"{Operand(a)} {Token(kind)} {Operand(b, isDecimal)}";
        bool mayThrow = isChecked || isDecimal || (kind is Divide or Remainder && type.IsWhole() && b is not Whole { Number.Sign: > 0 });
        if (type.IsWhole() && (type.SpecialType != SpecialType.System_Int32 || !type.Is(a.Type)))
        {
            code = $"({visibility.Name(type)})({code})";
        }

        return externals.Compute(type, type.IsWhole() ? InContext(code, isChecked) : code, mayThrow);
    }

    public Value Negate(Value value, ITypeSymbol type) => externals.Compute(type, $"-{renderer.Render(value, type)}", mayThrow: false);

    public Value AreSame(Opaque a, Opaque b) => externals.Compute(basics.Boolean, $"(object){a.Code} == (object){b.Code}", mayThrow: false);

    public Value Cast(Value value, ITypeSymbol type, bool isChecked)
    {
        bool viaDecimal = type.SpecialType == SpecialType.System_Decimal || value.Type!.SpecialType == SpecialType.System_Decimal;
        Code code = $"({visibility.Name(type)}){Operand(value, viaDecimal || isChecked)}";
        return externals.Compute(type, type.IsWhole() ? InContext(code, isChecked) : code, (isChecked && type.IsWhole()) || viaDecimal);
    }

    private static string Token(BinaryOperatorKind kind) => kind switch
    {
        Add => "+",
        Subtract => "-",
        Multiply => "*",
        Divide => "/",
        Remainder => "%",
        LeftShift => "<<",
        RightShift => ">>",
        UnsignedRightShift => ">>>",
        And => "&",
        Or => "|",
        ExclusiveOr => "^",
        LessThan => "<",
        LessThanOrEqual => "<=",
        GreaterThan => ">",
        GreaterThanOrEqual => ">=",
        NotEquals => "!=",
        _ => "==",
    };

    private static Code InContext(Code code, bool isChecked) => $"{(isChecked ? "checked" : "unchecked")}({code})";

    // The compiler would fold constants, and refuse a decimal overflow that the user's code meets only at run time.
    private Code Operand(Value value, bool mayThrow = false)
    {
        ITypeSymbol type = value.Type ?? compilation.ObjectType;
        Code code = renderer.Render(value, type);
        bool isConstant = value is Literal or Scalar { Node.IsConstant: true };
        return mayThrow && isConstant ? Operand(externals.Compute(type, code, mayThrow: false)) : code;
    }
}
