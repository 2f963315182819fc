using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>
/// The particle flow x′ = P·Hᵀ·R⁻¹·(y − h), P′ = −P·Hᵀ·R⁻¹·H·P as x′ = G·r, P′ = −G·Gᵀ, with G = P·Hᵀ·Wᵀ and WᵀW = R⁻¹.
/// Forming HᵀR⁻¹H first can take fewer products, but multiplies its rounding error by P twice, which ruins a wide prior.
/// </summary>
internal static class FlowEquations
{
    /// <summary>The rates of the inputs: the coordinates, then the lower triangle of P by rows.</summary>
    /// <param name="general">Whether to allow correlated noise, and missing components whose values may be NaN.</param>
    public static List<Node> Derive(GraphBuilder graph, Node[] h, Node[][] jacobian, IReadOnlyList<int> angles, bool general)
    {
        int m = h.Length, n = jacobian[0].Length;
        var arguments = new FlowArguments(m);
        Node P(int i, int j) => i < j ? P(j, i) : graph.Input(n + i * (i + 1) / 2 + j);
        Node Dot(int length, Func<int, Node> a, Func<int, Node> b) => graph.Sum(Enumerable.Range(0, length).Select(i => graph.Multiply(a(i), b(i))));
        Node Whitened(int k, Func<int, Node> v) => Dot(k + 1, l => general || l == k ? graph.Argument(arguments.Whitener(k, l)) : graph.Constant(0), v);
        Node IfPresent(int k, Node value) =>
            general && !value.IsConstant ? graph.Select(graph.Equal(graph.Argument(arguments.Whitener(k, k)), graph.Constant(0)), graph.Constant(0), value) : value;

        Node[] residual = Vector(m, k =>
        {
            var difference = new Term(graph, graph.Subtract(graph.Argument(FlowArguments.Anchor(k)), h[k]), "the residual");
            Node wrapped = (angles.Contains(k) ? Functions.WrapAngle(difference) : difference).Node;
            return IfPresent(k, graph.Add(graph.Multiply(graph.Argument(FlowArguments.Share), wrapped), graph.Argument(arguments.Offset(k))));
        });
        Node[] r = Vector(m, k => Named(Whitened(k, l => residual[l]), $"r{k}"));

        // A diagonal W scales the few entries of H; a full one would fill in its zeros, so it is applied last.
        Node[][] rows = Vector(m, k => Vector(n, j => Named(general ? IfPresent(k, jacobian[k][j]) : Whitened(k, l => jacobian[l][j]), $"h{k}_{j}")));
        Node[][] g = Vector(n, i =>
        {
            Node[] gain = Vector(m, k => Dot(n, j => P(i, j), j => rows[k][j]));
            return Vector(m, k => Named(general ? Whitened(k, l => gain[l]) : gain[k], $"g{i}_{k}"));
        });

        List<Node> rates = [.. Vector(n, i => Dot(m, k => g[i][k], k => r[k]))];
        for (int i = 0; i < n; i++)
        {
            rates.AddRange(Vector(i + 1, j => graph.Negate(Dot(m, k => g[i][k], k => g[j][k]))));
        }

        return rates;
    }

    private static T[] Vector<T>(int length, Func<int, T> entry) => [.. Enumerable.Range(0, length).Select(entry)];

    private static Node Named(Node node, string name)
    {
        node.Name = node.Name.Length > 0 ? node.Name : name;
        return node;
    }
}
