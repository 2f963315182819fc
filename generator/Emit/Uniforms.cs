using System.Globalization;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Lowering;
using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>
/// The values that do not depend on the state. The kernels of one method ask for them by node, and one prepare method
/// computes them into <c>u</c>, after the arguments that the runtime puts there.
/// </summary>
internal sealed class Uniforms(int arguments)
{
    private readonly Dictionary<Node, int> indices = [];

    public FaultTable Faults { get; } = new();

    /// <summary>For a sensor, the arguments that are given with each reading.</summary>
    public ArgumentList? Given { get; init; }

    public int Count => arguments + indices.Count;

    public static bool Holds(Node node) => node.Level == Level.Prepared || node.Op == Op.Argument;

    public bool Uses(string external) =>
        ExpressionGraph.Reachable(indices.Keys).Any(node => node.Op == Op.External && node.Text == external);

    /// <summary>The text by which a kernel reads a node.</summary>
    public string Read(Node node, NumberSyntax syntax)
    {
        if (node.IsConstant)
        {
            return node.Type == Node.Real
                ? syntax.Spread(NumberSyntax.Constant(node))
                : syntax.Uniform(node, CodeWriter.Literal(node.Number));
        }

        return syntax.Uniform(node, $"u[{IndexOf(node)}]");
    }

    /// <summary>The place of a node in <c>u</c>.</summary>
    public int IndexOf(Node node) =>
        node.Op == Op.Argument ? node.Index : indices.TryGetValue(node, out int known) ? known : indices[node] = Count;

    /// <summary>Writes the body of the prepare method. Call it after the kernels have been written.</summary>
    public void WritePrepare(CodeWriter code, string u, Names names)
    {
        List<Node> nodes = ExpressionGraph.Reachable(indices.Keys);
        var flags = nodes.Where(node => node.Op == Op.Threw).ToDictionary(node => node[0], _ => names.Fresh("threw"));
        var texts = new Dictionary<Node, string>();
        Node? gate = nodes.Find(node => node.IsGate);
        bool repeatsUserCode = nodes.Any(node => node.Op == Op.External);
        if (repeatsUserCode)
        {
            code.Line("#pragma warning disable // This repeats the model's code, which gets its own warnings.");
        }

        if (gate is not null)
        {
            code.Line("// Some of these calls may have side effects, and several threads may prepare at once.").Open($"lock ({gate.Text})");
        }

        foreach (Node node in nodes)
        {
            string[] x = [.. node.Operands.Select(operand => texts[operand])];
            if (node.IsGate)
            {
                texts[node] = node.Text;
            }
            else if (node.Op is Op.Constant or Op.Threw)
            {
                string text = node.IsConstant ? NumberSyntax.Constant(node) : flags[node[0]];
                texts[node] = text[0] == '-' ? $"({text})" : text;
            }
            else if (flags.TryGetValue(node, out string? flag))
            {
                string name = texts[node] = names.Fresh(node.Name);
                code.Line($"{node.Type} {name} = default;\nbool {flag} = false;");
                string attempt = $"try {{ {name} = {Value(node, x)}; }} catch (Sys::Exception) {{ {flag} = true; }}";
                code.Line($"{attempt} // Only an error if its branch is taken.");
            }
            else
            {
                code.Line($"{node.Type} {texts[node] = names.Fresh(node.Name)} = {Value(node, x)};");
            }

            if (indices.TryGetValue(node, out int index))
            {
                code.Line($"{u}[{index}] = {NumberSyntax.Scalar.Stored(node, texts[node])};");
            }
        }

        if (gate is not null)
        {
            code.Close();
        }

        if (repeatsUserCode)
        {
            code.Line($"#pragma warning restore\n{CodeWriter.Tolerated}");
        }
    }

    private string Value(Node node, string[] x)
    {
        if (node.Op != Op.External)
        {
            return node.Op == Op.Failure
                ? $"Daruff::Fault.Value({Faults.Number(node.Text.TrimEnd('.'))})"
                : NumberSyntax.Scalar.Operation(node, x);
        }

        string call = string.Format(CultureInfo.InvariantCulture, node.Text, [.. x.Skip(1)]);
        return node[0].Is(1) ? call : $"{x[0]} ? ({call}) : default({node.Type})";
    }
}
