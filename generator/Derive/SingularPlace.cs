using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>A place where an operation is singular.</summary>
/// <param name="Zeros">The values that all vanish there.</param>
/// <param name="SumOfSquares">The sum of their squares, if that is the argument.</param>
/// <param name="IsPoint">Whether a norm vanishes, rather than one value that changes sign.</param>
/// <param name="IsOwn">Whether the one value is the operation itself, as for the arc cosine at 1.</param>
internal sealed record SingularPlace(Node[] Zeros, Node? SumOfSquares, bool IsPoint, bool IsOwn = false)
{
    // A smaller constant beside a sum of squares only keeps it from zero.
    private const double LeastOffset = 1e-3;

    /// <summary>Equal for equal places.</summary>
    public string Key => $"{string.Join(",", Zeros.Select(zero => zero.Id))} {SumOfSquares?.Id} {IsPoint} {IsOwn}";

    /// <summary>The places where an operation is singular.</summary>
    public static List<SingularPlace> Of(Node operation) =>
        HasOwnSingularity(operation) ? [new SingularPlace([operation], null, IsPoint: false, IsOwn: true)]
        : operation is { Op: Op.Call, Text: "Hypot" } ? ZerosOf(operation)
        : SingularOperand(operation) is { } operand ? ZerosOf(operand)
        : [];

    /// <summary>The operand that makes an operation singular by being zero, if it has one.</summary>
    public static Node? SingularOperand(Node node) => node switch
    {
        { Op: Op.Divide } => node[1],
        { Op: Op.Call, Text: "Sqrt" or "Cbrt" or "RootN" or "Pow" or "Log" or "Log2" or "Log10" } => node[0],
        _ => null,
    };

    private static bool HasOwnSingularity(Node node) =>
        node is { Op: Op.Call, Text: "Acos" or "Asin" or "Acosh" or "Atanh" or "Tan" or "TanPi" };

    /// <summary>The ways in which a value can be zero: one for each of its factors.</summary>
    private static List<SingularPlace> ZerosOf(Node value)
    {
        List<SingularPlace> places = [];
        foreach (Node factor in Leaves(value, Factors))
        {
            List<Node> terms = Leaves(factor, Terms), varying = [.. terms.Where(term => term.IsVarying)];
            if (factor is { Op: Op.Call, Text: "Hypot" })
            {
                List<Node> legs = Leaves(factor, node => node.Text == "Hypot" ? node.Operands : null);
                places.Add(new SingularPlace([.. legs.Where(leg => leg.IsVarying)], null, IsPoint: true));
            }
            else if (varying.Count > 0 && varying.All(term => term.Op == Op.Multiply && term[0] == term[1]))
            {
                bool positive = terms.Any(term => term.IsConstant && term.Number >= LeastOffset) && factor.Op == Op.Add;
                Node[] bases = [.. varying.Select(term => term[0])];
                places.AddRange(positive ? [] : [new SingularPlace(bases, factor, IsPoint: terms.Count > 1)]);
            }
            else if (factor.IsVarying && factor.Text is not ("Exp" or "Exp2" or "Exp10" or "Cosh"))
            {
                places.Add(new SingularPlace([factor], null, IsPoint: false));
            }
        }

        return places;
    }

    private static Node[]? Factors(Node node) => node switch
    {
        { IsVarying: false } => null,
        { Op: Op.Multiply } => node.Operands,
        { Op: Op.Select } => [node[1], node[2]],
        { Op: Op.Call, Text: "Min" or "Max" } => node.Operands,
        { Op: Op.Negate or Op.Divide } or { Op: Op.Call, Text: "Abs" or "Sqrt" or "Cbrt" or "RootN" or "Pow" } => [node[0]],
        _ => null,
    };

    private static Node[]? Terms(Node node) => node switch
    {
        { IsVarying: false } => null,
        { Op: Op.Add } => node.Operands,
        { Op: Op.Multiply } when node.Operands.Any(operand => operand.IsConstant && operand.Number > 0) =>
            [.. node.Operands.Where(operand => operand.IsVarying)],
        _ => null,
    };

    /// <summary>Splits a node into parts, and those again, for as long as they have any.</summary>
    public static List<Node> Leaves(Node top, Func<Node, Node[]?> parts)
    {
        List<Node> leaves = [];
        HashSet<Node> seen = [top];
        for (var pending = new Stack<Node>(seen); pending.Count > 0;)
        {
            Node node = pending.Pop();
            if (parts(node) is not { } operands)
            {
                leaves.Add(node);
                continue;
            }

            foreach (Node operand in operands.Where(seen.Add))
            {
                pending.Push(operand);
            }
        }

        return leaves;
    }
}
