using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Lowering;

/// <summary>What the lowering needs to know about the nodes of one kernel before it starts.</summary>
internal sealed class Uses
{
    private readonly Dictionary<Node, int> counts = [];
    private readonly HashSet<Node> polynomials = [];
    private readonly HashSet<Node> exact = [];
    private readonly HashSet<Node> mayBeConstant = [];

    public Uses(IReadOnlyList<Node> roots)
    {
        Nodes = [.. ExpressionGraph.Reachable(roots).Where(node => node.Level != Level.Prepared)];
        foreach (Node used in Nodes.SelectMany(node => node.Operands).Concat(roots))
        {
            counts[used] = Count(used) + 1;
        }

        foreach (Node node in Nodes.Where(node => node.Op == Op.Input || (node.Type == Node.Real && !IsStep(node) && node.Operands.Any(IsPolynomial))))
        {
            polynomials.Add(node);
            bool chooses = node.Op == Op.Select || node.Text is "Min" or "Max";
            IEnumerable<Node> values = node.Operands.Where(operand => operand.Type == Node.Real);
            if (node.Op != Op.Input && (chooses ? values.Any(MayBeConstant) : values.All(MayBeConstant)))
            {
                mayBeConstant.Add(node);
            }
        }

        foreach (Node node in Nodes.AsEnumerable().Reverse())
        {
            if (node.Type == Node.Boolean || exact.Contains(node) || NeedsExactOperands(node))
            {
                exact.UnionWith(node.Operands);
            }
        }
    }

    /// <summary>The nodes that the kernel itself computes, operands first.</summary>
    public List<Node> Nodes { get; }

    public int Count(Node node) => counts.TryGetValue(node, out int count) ? count : 0;

    /// <summary>Whether it has terms beyond the constant. Comparisons and steps see only the expansion point, so they have none.</summary>
    public bool IsPolynomial(Node node) => polynomials.Contains(node);

    /// <summary>Whether a branch or a fused multiply-add depends on it, so that it must round exactly as in the plain method.</summary>
    public bool IsExact(Node node) => exact.Contains(node);

    /// <summary>
    /// Whether some branch makes it a true constant. Elsewhere, a polynomial without higher terms has lost them to
    /// truncation, as x² + y² has at the origin at order 1, and its square root must not pass for a constant.
    /// </summary>
    public bool MayBeConstant(Node node) => !IsPolynomial(node) || mayBeConstant.Contains(node);

    // A fused multiply-add is used to recover the rounding error of its operands.
    private static bool NeedsExactOperands(Node node) =>
        node.Op == Op.Call && Functions.Primitive(node.Text) is { Switches: not null, Name: not "Atan2" } or { Expansion: Expansion.Fused };

    private static bool IsStep(Node node) => node.Op == Op.Call && Functions.Primitive(node.Text).Expansion == Expansion.Step;
}
