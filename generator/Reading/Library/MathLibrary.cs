using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>The members of <c>Math</c>, <c>DaMath</c> and the number types. A receiver arrives as the first argument.</summary>
internal sealed class MathLibrary(
    GraphBuilder graph, Cursor cursor, Basics basics, Flow flow, Failures failures, SteppedIntegers steppedIntegers, Integers integers,
    Conversions conversions, Operators operators)
{
    private const int MaxRoundingDigits = 15;

    public Value? Call(IMethodSymbol method, Value[] arguments)
    {
        string name = Library.ShortName(method);
        ITypeSymbol result = method.ReturnType;
        if (arguments.Length == 0)
        {
            return Constant(name, result);
        }

        if (!arguments.All(argument => argument.Type.IsNumber()))
        {
            return null;
        }

        return name switch
        {
            "CreateChecked" or "CreateSaturating" or "CreateTruncating" or "ToDouble" when result.IsDouble() =>
                conversions.Convert(arguments[0], result),
            "ToInt32" when arguments is [Scalar real] =>
                conversions.Convert(basics.Real(Apply("Round", real.Node)), result, isChecked: true),
            _ when method.ContainingType.Name == nameof(Convert) => null,
            _ when arguments.All(argument => argument.Type.IsWhole()) => OnIntegers(name, arguments, result),
            _ when method.Parameters.Any(parameter => parameter.RefKind != RefKind.None) => null,
            _ when arguments.Any(argument => argument.Type.IsDouble()) => OnReals(name, arguments, result),
            _ => null,
        };
    }

    private Value? Constant(string name, ITypeSymbol type) => name switch
    {
        "get_Zero" or "get_AdditiveIdentity" => conversions.Convert(basics.Int(0), type),
        "get_One" or "get_MultiplicativeIdentity" => conversions.Convert(basics.Int(1), type),
        "get_NegativeOne" => conversions.Convert(basics.Int(-1), type),
        _ => !type.IsDouble() ? null : name switch
        {
            "get_Pi" => basics.Real(Math.PI),
            "get_Tau" => basics.Real(2 * Math.PI),
            "get_E" => basics.Real(Math.E),
            "get_NaN" => basics.Real(double.NaN),
            "get_Epsilon" => basics.Real(double.Epsilon),
            "get_MaxValue" => basics.Real(double.MaxValue),
            "get_MinValue" => basics.Real(double.MinValue),
            "get_PositiveInfinity" => basics.Real(double.PositiveInfinity),
            "get_NegativeInfinity" => basics.Real(double.NegativeInfinity),
            _ => null,
        },
    };

    private Value? OnIntegers(string name, Value[] x, ITypeSymbol type)
    {
        Value zero = basics.Default(x[0].Type!);
        Value Pick(Value a, Value b, Value ifLess, Value otherwise) => flow.Branch(integers.Less(a, b), () => ifLess, () => otherwise);
        switch (name, x.Length)
        {
            case ("Abs", 1):
                Value Negated() => operators.Binary(BinaryOperatorKind.Subtract, zero, x[0], type, isChecked: true);
                return flow.Branch(integers.Less(x[0], zero), Negated, () => x[0]);
            case ("Sign", 1):
                return Pick(x[0], zero, basics.Int(-1), Pick(zero, x[0], basics.Int(1), basics.Int(0)));
            case ("Min", 2):
                return Bounded(Pick(x[0], x[1], x[0], x[1]), x, Math.Min);
            case ("Max", 2):
                return Bounded(Pick(x[0], x[1], x[1], x[0]), x, Math.Max);
            case ("Clamp", 3):
                failures.FailIf(integers.Less(x[2], x[1]), "the least value of Clamp exceeds the greatest");
                return OnIntegers("Min", [OnIntegers("Max", [x[0], x[1]], type)!, x[2]], type);
            default:
                return null;
        }
    }

    // Tight bounds let a clamped index go without a range check, and a loop up to Min(n, 8) end.
    private Value Bounded(Value picked, Value[] pair, Func<double, double, double> pick) =>
        picked is Stepped number && (steppedIntegers.From(pair[0]), steppedIntegers.From(pair[1])) is var (a, b)
            ? number with { Min = pick(a.Min, b.Min), Max = pick(a.Max, b.Max) }
            : picked;

    private Value? OnReals(string name, Value[] arguments, ITypeSymbol type)
    {
        Node x = basics.NodeOf(conversions.Convert(arguments[0], basics.Double));
        if (name == "Round" && arguments.Length > 1)
        {
            return Round(x, arguments);
        }

        if (arguments.Length == 1 && Predicate(name, x) is { } truth)
        {
            return basics.Truth(truth);
        }

        Node[] operands = [.. arguments.Select(argument => basics.NodeOf(conversions.Convert(argument, basics.Double)))];
        switch (name)
        {
            case nameof(Equals) when arguments is [Scalar, Scalar]:
                return basics.Truth(operators.AreEqual(arguments[0], arguments[1], byEquals: true));
            case "MinNumber" or "MaxNumber" or "MinMagnitudeNumber" or "MaxMagnitudeNumber":
                Node either = Apply(name.Replace("Number", ""), operands);
                return basics.Real(graph.UnlessNaN(x, operands[1], either));
            case "Sign":
                failures.FailIf(graph.Not(graph.IsNumber(x)), "Sign is given NaN");
                return x.IsConstant ? basics.Int(Math.Sign(x.Number)) : new Stepped(type, Apply(name, x), -1, 1);
            case "Clamp":
                failures.FailIf(graph.Less(operands[2], operands[1]), "the least value of Clamp exceeds the greatest");
                break;
            case "Pow" when operands.All(operand => operand.IsConstant) && ExactPower(x.Number, operands[1].Number) is { } power:
                return basics.Real(power);
        }

        if (Functions.Find(name.Replace("Native", ""), operands.Length) is not { } function)
        {
            return null;
        }

        Value[] results = [.. function(graph, operands, cursor.Site).Select(basics.Real)];
        return type.IsTupleType ? Objects.Tuple(type, results) : results[0];
    }

    // Pow(-1, k) and Pow(2, k) are exact on every machine, and users make signs and sizes of them.
    private static double? ExactPower(double x, double exponent)
    {
        double power = Math.Pow(x, exponent);
        bool isWhole = x == Math.Floor(x) && exponent == Math.Floor(exponent) && exponent >= 0;
        return isWhole && Math.Abs(power) < SteppedIntegers.Exact ? power : null;
    }

    private Node Apply(string name, params Node[] operands) => Functions.Find(name, operands.Length)!(graph, operands, cursor.Site)[0];

    private Node? Predicate(string name, Node x)
    {
        Node Is(double value) => graph.Equal(x, graph.Constant(value));
        return name switch
        {
            "IsNaN" => graph.Not(graph.IsNumber(x)),
            "IsRealNumber" => graph.IsNumber(x),
            "IsFinite" =>
                graph.And(graph.Less(graph.Constant(double.NegativeInfinity), x), graph.Less(x, graph.Constant(double.PositiveInfinity))),
            "IsInfinity" => graph.Or(Is(double.PositiveInfinity), Is(double.NegativeInfinity)),
            "IsPositiveInfinity" => Is(double.PositiveInfinity),
            "IsNegativeInfinity" => Is(double.NegativeInfinity),
            "IsNegative" when x.IsVarying => graph.Less(x, graph.Constant(0)),
            "IsPositive" when x.IsVarying => graph.LessOrEqual(graph.Constant(0), x),
            _ => null,
        };
    }

    private Scalar? Round(Node x, Value[] arguments)
    {
        Value digits = Array.Find(arguments, argument => argument.Type!.SpecialType == SpecialType.System_Int32) ?? basics.Int(0);
        Value mode = Array.Find(arguments, argument => argument.Type!.TypeKind == TypeKind.Enum) ?? basics.Int(0);
        if (!x.IsVarying || digits is not Whole { Number: var places } || places < 0 || places > MaxRoundingDigits
            || mode is not Whole { Number: var rounding })
        {
            return x.IsVarying ? throw cursor.Unsupported("Round with digits or a mode that is not a valid constant") : null;
        }

        const double JustUnderHalf = 0.49999999999999994;
        Term value = new(graph, x, cursor.Site), scaled = Math.Pow(10, (int)places) * value;
        Node rounded = (int)rounding switch
        {
            0 => Apply("Round", scaled.Node),
            1 => (scaled < scaled.Number(0)).Choose((scaled - JustUnderHalf).Call("Ceiling"), (scaled + JustUnderHalf).Call("Floor")).Node,
            2 => Apply("Truncate", scaled.Node),
            3 => Apply("Floor", scaled.Node),
            _ => Apply("Ceiling", scaled.Node),
        };
        return basics.Real(((value with { Node = rounded }) / Math.Pow(10, (int)places)).Node);
    }
}
