using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>
/// The particle flow x′ = P·Hᵀ·R⁻¹·(y − h), P′ = −P·Hᵀ·R⁻¹·H·P as x′ = G·r, P′ = −G·Gᵀ, with G = P·Hᵀ·Wᵀ and WᵀW = R⁻¹.
/// Forming HᵀR⁻¹H first can take fewer products, but multiplies its rounding error by P twice, which ruins a wide prior.
/// </summary>
/// <remarks>
/// G and r hold all that depends on the model. Their products are dense, and unrolling them would take most of a model's
/// build time, so the runtime forms those in loops.
/// </remarks>
internal static class FlowEquations
{
    /// <summary>
    /// For each component, its column of G and then its r, for a diagonal W. The inputs are the coordinates, then the lower
    /// triangle of P by rows.
    /// </summary>
    public static List<Node> Derive(GraphBuilder graph, Node[] h, Node[][] jacobian, IReadOnlyList<int> angles)
    {
        int n = jacobian[0].Length;
        var arguments = new FlowArguments(h.Length);
        Node P(int i, int j) => i < j ? P(j, i) : graph.Input(n + i * (i + 1) / 2 + j);
        var outputs = new List<Node>();
        for (int k = 0; k < h.Length; k++)
        {
            Node weight = graph.Argument(arguments.Weight(k));
            Node[] row = [.. jacobian[k].Select((slope, j) => Named(graph.Multiply(weight, slope), $"h{k}_{j}"))];
            for (int i = 0; i < n; i++)
            {
                outputs.Add(Named(graph.Sum(row.Select((slope, j) => graph.Multiply(P(i, j), slope))), $"g{i}_{k}"));
            }

            var difference = new Term(graph, graph.Subtract(graph.Argument(FlowArguments.Anchor(k)), h[k]), "the residual");
            Node wrapped = (angles.Contains(k) ? Functions.WrapAngle(difference) : difference).Node;
            Node share = graph.Multiply(graph.Multiply(weight, graph.Argument(FlowArguments.Share)), wrapped);
            outputs.Add(Named(graph.Add(share, graph.Multiply(weight, graph.Argument(arguments.Offset(k)))), $"r{k}"));
        }

        return outputs;
    }

    private static Node Named(Node node, string name)
    {
        node.Name = node.Name.Length > 0 ? node.Name : name;
        return node;
    }
}
