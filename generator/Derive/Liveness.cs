using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>Finds under which condition a value has an effect. A switch in a branch that is not taken needs no watching.</summary>
/// <param name="graph">Where the conditions are built.</param>
/// <param name="isKnown">Whether a condition may be relied on. One that may not could go either way.</param>
internal sealed class Liveness(GraphBuilder graph, Func<Node, bool> isKnown)
{
    private readonly Dictionary<Node, Node> conditions = [];
    private HashSet<Node> timed = [];

    /// <summary>The condition of each varying node that is wanted.</summary>
    public Dictionary<Node, Node> Of(IReadOnlyList<Node> outputs, Func<Node, bool> isWanted)
    {
        timed = Clock.Timed(outputs);
        HashSet<Node> leading = ExpressionGraph.Dependents(outputs, node => node.IsVarying && isWanted(node));
        foreach (Node output in outputs)
        {
            conditions[output] = graph.Constant(true);
        }

        foreach (Node node in leading.OrderByDescending(node => node.Id))
        {
            for (int i = 0; i < node.Operands.Length; i++)
            {
                if (leading.Contains(node[i]))
                {
                    Node here = graph.And(conditions[node], Gate(node, i));
                    conditions[node[i]] = conditions.TryGetValue(node[i], out Node? elsewhere) ? graph.Or(elsewhere, here) : here;
                }
            }
        }

        return conditions;
    }

    // When one operand of a node has an effect on it.
    private Node Gate(Node node, int operand) => node.Op switch
    {
        Op.Select when operand > 0 && isKnown(node[0]) => operand == 1 ? node[0] : graph.Not(node[0]),
        Op.And when Decides(node[1 - operand], node[operand]) => node[1 - operand],
        Op.Or when Decides(node[1 - operand], node[operand]) => graph.Not(node[1 - operand]),
        Op.Multiply when IsSetting(node[1 - operand]) => graph.Not(graph.Equal(node[1 - operand], graph.Constant(0))),
        _ => graph.Constant(true),
    };

    // Of two conditions only one may hide the other, or both could change unseen.
    private bool Decides(Node first, Node second) =>
        isKnown(first) && (first.Level != second.Level ? first.Level < second.Level : first.Id < second.Id);

    private bool IsSetting(Node factor) => factor.Level == Level.Prepared && !timed.Contains(factor);
}
