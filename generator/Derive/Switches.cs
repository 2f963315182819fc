using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>Finds where a function jumps or bends. A polynomial is wrong for a particle on the other side.</summary>
internal static class Switches
{
    /// <summary>Values whose signs together tell which smooth piece a point lies in.</summary>
    public static List<Node> Of(GraphBuilder graph, IEnumerable<Node> outputs) =>
        [.. ExpressionGraph.Reachable(outputs).Where(node => node.IsVarying).SelectMany(node => Of(graph, node)).Distinct()];

    /// <summary>The same, with each held at 1 while the settings or the time keep its branch from being taken.</summary>
    public static List<Node> InEffect(GraphBuilder graph, IReadOnlyList<Node> outputs)
    {
        Dictionary<Node, Node> liveness = new Liveness(graph, condition => !condition.IsVarying).Of(outputs, Holds.Switches);
        return
        [
            .. ExpressionGraph.Reachable(outputs).Where(node => node.IsVarying && Holds.Switches(node))
                .SelectMany(node => Of(graph, node).Select(value => graph.Select(liveness[node], value, graph.Constant(1))))
                .Distinct(),
        ];
    }

    private static IEnumerable<Node> Of(GraphBuilder graph, Node node) => node.Op switch
    {
        Op.Less or Op.LessOrEqual or Op.Equal => [graph.Subtract(node[0], node[1])],
        Op.Call when Functions.Primitive(node.Text).Switches is { } switches =>
            switches(new Terms(graph, node.Operands, node.Site, node)).Select(term => term.Node),
        _ => [],
    };
}
