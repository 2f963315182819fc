using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes a graph as arithmetic on doubles or on vectors of particles, in the user's own order of operations.</summary>
internal sealed class NumberKernel
{
    private const int OperationsPerPart = 400;
    private const int OperationsPerLine = 24;

    private readonly NumberSyntax syntax;
    private readonly KernelBody body;

    // Nodes that are written inside the one expression that uses them, with their operation counts.
    private readonly Dictionary<Node, int> inlined = [];

    private NumberKernel(NumberSyntax syntax, Uniforms uniforms) => (this.syntax, body) = (syntax, new KernelBody(syntax, uniforms, OperationsPerPart));

    /// <summary>The statements that write y. A null output is left as it is.</summary>
    public static KernelBody Build(IReadOnlyList<Node?> outputs, NumberSyntax syntax, Uniforms uniforms)
    {
        var kernel = new NumberKernel(syntax, uniforms);
        List<Node> roots = [.. outputs.OfType<Node>()], nodes = ExpressionGraph.Reachable(roots);
        ILookup<Node, Node> uses = nodes.SelectMany(node => node.Operands).ToLookup(node => node);
        ILookup<Node?, int> targets = Enumerable.Range(0, outputs.Count).ToLookup(index => outputs[index]);
        foreach (Node node in nodes)
        {
            kernel.Add(node, uses[node].Count(), [.. targets[node]]);
        }

        return kernel.body;
    }

    private void Add(Node node, int uses, int[] targets)
    {
        bool computed = !Uniforms.Holds(node) && node.Op != Op.Input;
        int cost = 1 + node.Operands.Sum(operand => inlined.TryGetValue(operand, out int count) ? count : 0);
        if (computed && uses == 1 && targets.Length == 0 && node.Name.Length == 0 && cost < OperationsPerLine)
        {
            inlined[node] = cost;
            return;
        }

        body.Begin(computed || targets.Length > 0 ? cost : 0);
        if (computed && uses + targets.Length == 1 && targets.Length == 1)
        {
            body.Add($"y[{targets[0]}] = {Operation(node)};");
            return;
        }

        if (computed)
        {
            body.Define(node, Operation(node));
        }

        foreach (int target in targets)
        {
            body.Add($"y[{target}] = {Operand(node, 0)};");
        }
    }

    private string Operation(Node node)
    {
        int own = syntax.Precedence(node);
        return syntax.Operation(node, [.. node.Operands.Select((operand, i) => Operand(operand, own switch
        {
            0 => 1,
            3 => 4,
            4 => 0,
            _ => own + i,
        }))]);
    }

    private string Operand(Node node, int precedence) =>
        node.Op == Op.Input ? $"x[{node.Index}]"
        : !inlined.ContainsKey(node) ? body.Read(node)
        : syntax.Precedence(node) < precedence ? $"({Operation(node)})"
        : Operation(node);
}
