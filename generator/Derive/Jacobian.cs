using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>Differentiates the graph forwards, so that a branch not taken is selected away after its derivative is formed.</summary>
internal static class Jacobian
{
    /// <summary>The derivative of each output (rows) by each input (columns).</summary>
    public static Node[][] Of(GraphBuilder graph, IReadOnlyList<Node> outputs, int inputs)
    {
        List<Node> nodes = [.. ExpressionGraph.Reachable(outputs).Where(node => node.IsVarying && node.Type == Node.Real)];
        Node[][] jacobian = [.. outputs.Select(_ => new Node[inputs])];
        Node zero = graph.Constant(0);
        var branching = new HashSet<Node>();
        foreach (Node node in nodes.Where(node => node.Op == Op.Select || node.Text is "Min" or "Max" || node.Operands.Any(branching.Contains)))
        {
            branching.Add(node);
        }

        for (int input = 0; input < inputs; input++)
        {
            var derivatives = new Dictionary<Node, Node>();
            Node Derivative(Node node) => derivatives.TryGetValue(node, out Node? derivative) ? derivative : zero;
            foreach (Node node in nodes)
            {
                derivatives[node] = node.Op == Op.Input ? graph.Constant(node.Index == input ? 1 : 0)
                    : node.Operands.All(operand => Derivative(operand).Is(0)) ? zero
                    : Differentiate(graph, node, [.. node.Operands.Select(Derivative)], branching);
            }

            for (int output = 0; output < outputs.Count; output++)
            {
                jacobian[output][input] = Derivative(outputs[output]);
            }
        }

        return jacobian;
    }

    private static Node Differentiate(GraphBuilder graph, Node node, Node[] d, HashSet<Node> branching) => node.Op switch
    {
        Op.Add => graph.Add(d[0], d[1]),
        Op.Subtract => graph.Subtract(d[0], d[1]),
        Op.Negate => graph.Negate(d[0]),
        Op.Multiply when node[0] == node[1] => graph.Multiply(graph.Multiply(graph.Constant(2), node[0]), d[0]),
        Op.Multiply => graph.Add(graph.Multiply(d[0], node[1]), graph.Multiply(node[0], d[1])),
        Op.Divide => graph.Divide(graph.Subtract(d[0], graph.Multiply(node, d[1])), node[1], node.Site),
        Op.Select => graph.Select(node[0], d[1], d[2]),
        Op.Call => graph.Sum(Functions.Primitive(node.Text).Partials(new Terms(graph, node.Operands, node.Site, node))
            .Select((partial, operand) => partial is not { } term ? graph.Constant(0)
                : branching.Contains(node[operand]) ? ChainAfterBranch(graph, term.Node, d[operand])
                : Chain(graph, term.Node, d[operand]))),
        _ => throw new InvalidOperationException($"{node.Op} has no derivative."),
    };

    // A branch may hold a function's argument at a point of infinite slope, as in Sqrt(2·Max(x, 0)). The product is then zero.
    private static Node ChainAfterBranch(GraphBuilder graph, Node outer, Node inner)
    {
        Node finite = graph.And(graph.Less(outer, graph.Constant(double.PositiveInfinity)), graph.Less(graph.Constant(double.NegativeInfinity), outer));
        return graph.Select(graph.And(graph.Not(finite), graph.Equal(inner, graph.Constant(0))), graph.Constant(0), Chain(graph, outer, inner));
    }

    // The slope of Min or Max selects a side, and the derivative of the other side may be NaN.
    private static Node Chain(GraphBuilder graph, Node outer, Node inner) => outer.Op == Op.Select
        ? graph.Select(outer[0], graph.Multiply(outer[1], inner), graph.Multiply(outer[2], inner))
        : graph.Multiply(outer, inner);
}
