using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>Finds where a function jumps or bends. A polynomial is wrong for a particle on the other side.</summary>
internal static class Switches
{
    /// <summary>Values whose signs together tell which smooth piece a point lies in.</summary>
    public static List<Node> Of(GraphBuilder graph, IEnumerable<Node> outputs) =>
        [.. ExpressionGraph.Reachable(outputs).Where(node => node.IsVarying).SelectMany(node => Of(graph, node)).Distinct()];

    private static IEnumerable<Node> Of(GraphBuilder graph, Node node) => node.Op switch
    {
        Op.Less or Op.LessOrEqual or Op.Equal => [graph.Subtract(node[0], node[1])],
        Op.Call when Functions.Primitive(node.Text).Switches is { } switches =>
            switches(new Terms(graph, node.Operands, node.Site, node)).Select(term => term.Node),
        _ => [],
    };
}
