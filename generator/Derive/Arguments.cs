using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>The values from which the runtime tells whether a point is beside a singularity or inside a guard.</summary>
/// <param name="Singular">The arguments of operations that are singular where those are zero.</param>
/// <param name="Entire">The arguments of the other smooth functions.</param>
/// <param name="Branches">The values whose signs decide branches.</param>
internal sealed record Arguments(List<Node> Singular, List<Node> Entire, List<Node> Branches)
{
    public static Arguments Of(GraphBuilder graph, IReadOnlyList<Node> outputs)
    {
        List<Node> nodes = [.. ExpressionGraph.Reachable(outputs).Where(node => node.IsVarying)];
        IEnumerable<Node?> singular = nodes.Select(node => node.Text == "Hypot" ? node : SingularPlace.SingularOperand(node));
        IEnumerable<Node?> entire = nodes.Where(IsEntire).Select(node => node[0]);
        return new(Varying(singular), Varying(entire), Varying(Switches.Of(graph, outputs)));
    }

    /// <summary>Each value followed by its slopes.</summary>
    public IEnumerable<Node> WithSlopes(GraphBuilder graph, int inputs)
    {
        Node[] all = [.. Singular, .. Entire, .. Branches];
        return Jacobian.Of(graph, all, inputs).SelectMany((slopes, i) => slopes.Prepend(all[i]));
    }

    private static bool IsEntire(Node node) =>
        node is { Op: Op.Call, Operands.Length: 1 } && SingularPlace.SingularOperand(node) is null
        && Functions.Primitive(node.Text).Switches is null;

    private static List<Node> Varying(IEnumerable<Node?> nodes) => [.. nodes.OfType<Node>().Where(node => node.IsVarying).Distinct()];
}
