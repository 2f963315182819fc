using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>A function with some of its switches held in given modes, which makes it smooth across them.</summary>
internal sealed class HeldGraph
{
    private readonly GraphBuilder graph;
    private readonly Dictionary<Node, Node> copies = [];
    private readonly Dictionary<Node, Hold> holds = [];

    /// <param name="graph">Holds the function, and receives the copy.</param>
    /// <param name="roots">What to copy.</param>
    /// <param name="switches">The operations to hold.</param>
    /// <param name="mode">The node of the mode of each, by its place among them.</param>
    public HeldGraph(GraphBuilder graph, IEnumerable<Node> roots, List<Node> switches, Func<int, Node> mode)
    {
        this.graph = graph;
        Dictionary<Node, Term> modes = switches.Select((node, i) => (node, i)).ToDictionary(pair => pair.node, pair => At(mode(pair.i)));
        foreach (Node node in ExpressionGraph.Reachable(roots))
        {
            Node copy = modes.TryGetValue(node, out Term own) ? (holds[node] = Holds.Of(node, Operands(node), own)).Value.Node
                : node is { Op: Op.Divide } && SignOf(node, modes) is { } sign ? sign
                : node.IsVarying && node.Op != Op.Input ? graph.Rebuild(node, [.. node.Operands.Select(operand => copies[operand])])
                : node;
            copy.Name = copy.Name.Length > 0 ? copy.Name : node.Name;
            copies[node] = copy;
        }
    }

    public Term this[Node node] => At(copies[node]);

    public Terms Operands(Node node) => new(graph, [.. node.Operands.Select(operand => copies[operand])], node.Site);

    public Term[] Margins(Node node) => holds[node].Margins;

    private Term At(Node node) => new(graph, node, "");

    // c·v/|v| and c·|v|/v are ±c on each piece. Left as quotients they would be 0/0 just where the pieces meet.
    private Node? SignOf(Node quotient, Dictionary<Node, Term> modes)
    {
        bool IsHeldAbs(Node node) => node.Text == "Abs" && modes.ContainsKey(node);
        foreach (Node divisor in Factors(quotient[1]))
        {
            Node? dividend = Factors(quotient[0]).FirstOrDefault(
                factor => (IsHeldAbs(divisor) && divisor[0] == factor) || (IsHeldAbs(factor) && factor[0] == divisor));
            if (dividend is not null)
            {
                Node sign = Holds.Sign(modes[IsHeldAbs(divisor) && divisor[0] == dividend ? divisor : dividend]).Node;
                return graph.Divide(Replace(quotient[0], dividend, sign), Replace(quotient[1], divisor, graph.Constant(1)), quotient.Site);
            }
        }

        return null;
    }

    private static List<Node> Factors(Node product) => SingularPlace.Leaves(product, Parts);

    private static Node[]? Parts(Node node) => node.IsVarying && node.Op is Op.Multiply or Op.Negate ? node.Operands : null;

    // The copy of a product, with one occurrence of a factor replaced.
    private Node Replace(Node product, Node factor, Node replacement)
    {
        if (product == factor)
        {
            return replacement;
        }

        Node[] operands = [.. product.Operands.Select(operand => copies[operand])];
        int holder = Array.FindIndex(product.Operands, operand => Factors(operand).Contains(factor));
        operands[holder] = Replace(product[holder], factor, replacement);
        return graph.Rebuild(product, operands);
    }
}
