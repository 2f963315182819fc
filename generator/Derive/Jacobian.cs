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
        for (int input = 0; input < inputs; input++)
        {
            var derivatives = new Dictionary<Node, Node>();
            Node Derivative(Node node) => derivatives.TryGetValue(node, out Node? derivative) ? derivative : zero;
            foreach (Node node in nodes)
            {
                derivatives[node] = node.Op == Op.Input ? graph.Constant(node.Index == input ? 1 : 0)
                    : node.Operands.All(operand => Derivative(operand).Is(0)) ? zero
                    : Differentiate(graph, node, [.. node.Operands.Select(Derivative)]);
            }

            for (int output = 0; output < outputs.Count; output++)
            {
                jacobian[output][input] = Derivative(outputs[output]);
            }
        }

        return jacobian;
    }

    private static Node Differentiate(GraphBuilder graph, Node node, Node[] d) => node.Op switch
    {
        Op.Add => graph.Add(d[0], d[1]),
        Op.Subtract => graph.Subtract(d[0], d[1]),
        Op.Negate => graph.Negate(d[0]),
        Op.Multiply when node[0] == node[1] => graph.Multiply(graph.Multiply(graph.Constant(2), node[0]), d[0]),
        Op.Multiply => graph.Add(graph.Multiply(d[0], node[1]), graph.Multiply(node[0], d[1])),
        Op.Divide => graph.Divide(graph.Subtract(d[0], graph.Multiply(node, d[1])), node[1], node.Site),
        Op.Select => graph.Select(node[0], d[1], d[2]),
        Op.Call => graph.Sum(Functions.Primitive(node.Text).Partials(new Terms(graph, node.Operands, node.Site, node))
            .Select((partial, operand) => partial is { } term ? Chain(graph, term.Node, d[operand]) : graph.Constant(0))),
        _ => throw new InvalidOperationException($"{node.Op} has no derivative."),
    };

    // Where a branch makes one factor zero the other may be infinite, as in Sqrt(Max(x, 0)). The product is then zero.
    private static Node Chain(GraphBuilder graph, Node outer, Node inner, int depth = 0)
    {
        const int MaxDepth = 4;
        (Node choice, Node other) = inner.Op == Op.Select ? (inner, outer) : (outer, inner);
        return choice.Op == Op.Select && depth < MaxDepth
            ? graph.Select(choice[0], Chain(graph, other, choice[1], depth + 1), Chain(graph, other, choice[2], depth + 1))
            : graph.Multiply(outer, inner);
    }
}
