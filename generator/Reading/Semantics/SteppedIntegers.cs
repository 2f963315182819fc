using System.Numerics;
using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>Arithmetic on integers that real nodes carry, which is how an integer can depend on the state.</summary>
internal sealed class SteppedIntegers(
    GraphBuilder graph, Cursor cursor, Basics basics, Flow flow, Failures failures, OutsideOperators outsideOperators)
{
    /// <summary>Below this magnitude a double holds every integer.</summary>
    public const double Exact = 9007199254740992;

    /// <summary>A number whose node has folded is known at compile time after all.</summary>
    public static Value Settle(Stepped number) =>
        number.Node.IsConstant ? new Whole(number.Type!, new BigInteger(number.Node.Number)) : number;

    public Stepped From(Value whole)
    {
        IntegerType range = IntegerType.Of(whole.Type!)!.Value;
        return whole switch
        {
            Stepped stepped => stepped,
            Whole known =>
                RequireExact(new Stepped(known.Type!, graph.Constant((double)known.Number), (double)known.Number, (double)known.Number)),
            _ => RequireExact(new Stepped(whole.Type!, basics.NodeOf(flow.Each(whole, ToReal)), (double)range.Min, (double)range.Max)),
        };
    }

    public Node Compare(BinaryOperatorKind kind, Stepped a, Stepped b)
    {
        int least = a.Min.CompareTo(b.Max), most = a.Max.CompareTo(b.Min);
        bool[] outcomes = [.. Enumerable.Range(least, most - least + 1).Select(sign => Integers.Holds(kind, sign)).Distinct()];
        return outcomes.Length == 1 ? graph.Constant(outcomes[0]) : graph.Compare(kind, a.Node, b.Node);
    }

    /// <summary>Null for the bit operations that have no short form on reals.</summary>
    public Stepped? Binary(BinaryOperatorKind kind, Value left, Value right, ITypeSymbol type, bool isChecked)
    {
        Stepped a = From(left), b = From(right);
        Term x = Term(a.Node), y = Term(b.Node);
        double largest = Math.Max(-a.Min, a.Max), divisor = Math.Max(-b.Min, b.Max);
        double scale = Math.Pow(2, (long)b.Min & (IntegerType.Of(type)!.Value.PromotedBits - 1));
        if (kind is Divide or Remainder)
        {
            failures.FailIf(Compare(BinaryOperatorKind.Equals, b, From(basics.Int(0))), Integers.DivisionByZero);
        }

        Stepped? exact = kind switch
        {
            Add => Within(x + y, a.Min + b.Min, a.Max + b.Max),
            Subtract => Within(x - y, a.Min - b.Max, a.Max - b.Min),
            Multiply => Within(x * y, a.Min * b.Min, a.Min * b.Max, a.Max * b.Min, a.Max * b.Max),
            Divide => b.Min > 0 ? Within(Truncate(x / y), a.Min, a.Max, 0) : Within(Truncate(x / y), -largest, largest),
            Remainder => Within(x - y * Truncate(x / y), a.Min < 0 ? 1 - divisor : 0, a.Max > 0 ? divisor - 1 : 0),
            LeftShift when right is Whole => Within(scale * x, scale * a.Min, scale * a.Max),
            RightShift when right is Whole => Within((x / scale).Call("Floor"), Math.Floor(a.Min / scale), Math.Floor(a.Max / scale)),
            And when right is Whole { Number: { Sign: >= 0 } mask } && (mask + 1).IsPowerOfTwo => Within(Modulo(x, 0, b.Max + 1), 0, b.Max),
            _ => null,
        };
        return exact is null ? null : Fit(exact, type, Integers.ChecksOverflow(kind, isChecked));

        Stepped Within(Term term, params double[] bounds) => new(type, term.Node, bounds.Min(), bounds.Max());
    }

    /// <summary>Brings a number into the range of a type: it wraps or, when checked, fails.</summary>
    public Stepped Fit(Stepped number, ITypeSymbol type, bool isChecked)
    {
        IntegerType range = IntegerType.Of(type)!.Value;
        (double min, double max) = ((double)range.Min, (double)range.Max);
        number = RequireExact(number) with { Type = type };
        if (number.Min >= min && number.Max <= max)
        {
            return number;
        }

        return isChecked
            ? Require(number, min, max, Integers.Overflow)
            : RequireExact(new Stepped(type, Modulo(Term(number.Node), min, (double)range.Modulus).Node, min, max));
    }

    /// <summary>A cast from double, which since .NET 9 saturates at 32 or 64 bits and makes NaN zero.</summary>
    public Stepped FromReal(Node real, ITypeSymbol type, bool isChecked)
    {
        IntegerType range = IntegerType.Of(type)!.Value;
        range = range.Bits < 32 ? new IntegerType(32, Signed: true) : range;
        (double min, double max) = ((double)range.Min, (double)range.Max);
        Term whole = Truncate(Term(real)), low = whole.Number(min), high = whole.Number(max);
        if (isChecked)
        {
            Node fits = graph.And(graph.LessOrEqual(low.Node, whole.Node), graph.LessOrEqual(whole.Node, high.Node));
            failures.FailIf(graph.Not(fits), Integers.Overflow);
        }

        Term saturated = (whole > low).Choose((whole < high).Choose(whole, high), (whole < whole.Number(0)).Choose(low, whole.Number(0)));
        return Fit(new Stepped(type, saturated.Node, min, max), type, isChecked);
    }

    /// <summary>Fails outside the bounds, and so narrows to them.</summary>
    public Stepped Require(Stepped number, double min, double max, string failure)
    {
        Node below = number.Min < min ? graph.Less(number.Node, graph.Constant(min)) : graph.Constant(false);
        Node above = number.Max > max ? graph.Less(graph.Constant(max), number.Node) : graph.Constant(false);
        failures.FailIf(number.Min > max || number.Max < min || max < min ? graph.Constant(true) : graph.Or(below, above), failure);
        return number with { Min = Math.Max(number.Min, min), Max = Math.Min(number.Max, max) };
    }

    private static Term Modulo(Term x, double min, double modulus) => x - modulus * ((x - min) / modulus).Call("Floor");

    private static Term Truncate(Term x) => x.Node.Op == Op.Call && Functions.Primitive(x.Node.Text).Expansion == Expansion.Step
        ? x
        : x with { Node = Functions.Find("Truncate", 1)!(x.Graph, [x.Node], x.Site)[0] };

    private Value ToReal(Value whole) => whole switch
    {
        Whole known => basics.Real((double)known.Number),
        Stepped stepped => basics.Real(stepped.Node),
        _ => outsideOperators.Cast(whole, basics.Double, isChecked: false),
    };

    private Term Term(Node node) => new(graph, node, cursor.Site);

    private Stepped RequireExact(Stepped number) =>
        number.Min > -Exact && number.Max < Exact
            ? number
            : Require(number, 1 - Exact, Exact - 1, "an integer that depends on the state exceeds 2^53");
}
