using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>Writes powers such as x^−1.5 with a square root. It has a vector form, and neighbouring powers share it.</summary>
internal static class HalfPowers
{
    private const double Largest = 6;

    public static Node[] Expand(GraphBuilder graph, IReadOnlyList<Node> outputs)
    {
        var copies = new Dictionary<Node, Node>();
        foreach (Node node in ExpressionGraph.Reachable(outputs))
        {
            Node[] operands = [.. node.Operands.Select(operand => copies[operand])];
            Node copy = IsHalfPower(node) ? Power(new Term(graph, operands[0], node.Site), node[1].Number).Node
                : operands.SequenceEqual(node.Operands) ? node
                : graph.Rebuild(node, operands);
            copy.Name = copy.Name.Length > 0 ? copy.Name : node.Name;
            copies[node] = copy;
        }

        return [.. outputs.Select(output => copies[output])];
    }

    private static bool IsHalfPower(Node node) =>
        node is { Op: Op.Call, Text: "Pow", IsVarying: true }
        && node[1] is { IsConstant: true, Number: var exponent }
        && Math.Abs(exponent) <= Largest
        && 2 * exponent == Math.Round(2 * exponent);

    private static Term Power(Term x, double exponent) => exponent switch
    {
        0 => x.Number(1),
        0.5 => x.Call("Sqrt"),
        > 0 => x * Power(x, exponent - 1),
        >= -1.5 => 1 / Power(x, -exponent),
        _ => Power(x, exponent + 1) / x,
    };
}
