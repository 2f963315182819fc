using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Derive;

/// <summary>Makes the time a variable. It is otherwise one of the prepared values, of which kernels see only the results.</summary>
internal static class Clock
{
    /// <summary>Copies outputs with the time replaced by an input. Externals still take the prepared time, and so stay prepared.</summary>
    public static Node[] Promote(GraphBuilder graph, IReadOnlyList<Node> outputs, Node time)
    {
        var copies = new Dictionary<Node, Node>();
        foreach (Node node in ExpressionGraph.Reachable(outputs))
        {
            Node[] operands = [.. node.Operands.Select(operand => copies[operand])];
            Node copy = IsTime(node) ? time
                : IsOpaque(node) || operands.SequenceEqual(node.Operands) ? node
                : graph.Rebuild(node, operands);
            copy.Name = copy.Name.Length > 0 ? copy.Name : node.Name;
            copies[node] = copy;
        }

        return [.. outputs.Select(output => copies[output])];
    }

    /// <summary>The numbers and truths that promoted outputs take from code that reads the time where the graph cannot see it.</summary>
    public static List<Node> Hidden(IReadOnlyList<Node> promoted)
    {
        HashSet<Node> timed = Timed(promoted), visible = [.. promoted];
        List<Node> hidden = [];
        foreach (Node node in ExpressionGraph.Reachable(promoted).AsEnumerable().Reverse().Where(visible.Contains))
        {
            if (!IsOpaque(node))
            {
                visible.UnionWith(node.Operands);
            }
            else if (timed.Contains(node))
            {
                hidden.Insert(0, node);
            }
        }

        return hidden;
    }

    /// <summary>The nodes that depend on the prepared time.</summary>
    public static HashSet<Node> Timed(IEnumerable<Node> outputs) => ExpressionGraph.Dependents(outputs, IsTime);

    private static bool IsTime(Node node) => node is { Op: Op.External, Text: ModelSpec.Time };

    private static bool IsOpaque(Node node) => node.Op is Op.External or Op.Threw || node.Type is not (Node.Real or Node.Boolean);
}
