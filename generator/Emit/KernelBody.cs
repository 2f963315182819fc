using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Lowering;

namespace DaruffGen.Generator.Emit;

/// <summary>
/// The statements of one kernel method, cut into parts because the JIT optimises a huge method badly or not at all.
/// A local that a later part needs is passed on through <c>t</c>.
/// </summary>
internal sealed class KernelBody(NumberSyntax syntax, Uniforms uniforms, int operationsPerPart)
{
    private readonly Names names = new(["u", "x", "y", "t", "w"]);
    private readonly List<List<(string Text, Node? Defines)>> parts = [[]];
    private readonly Dictionary<Node, (string Name, int Part)> locals = [];
    private readonly Dictionary<Node, int> passedOn = [];
    private int operations;

    public int Temporaries => passedOn.Count;

    /// <summary>Starts a statement of this many operations. Values are read after this, since it may start a new part.</summary>
    public void Begin(int cost)
    {
        if (operations > 0 && operations + cost > operationsPerPart)
        {
            parts.Add([]);
            operations = 0;
        }

        operations += cost;
    }

    public void Add(string statement) => parts[^1].Add((statement, null));

    public void Define(Node node, string value)
    {
        locals[node] = (names.Fresh(node.Name), parts.Count);
        parts[^1].Add(($"{syntax.TypeOf(node)} {locals[node].Name} = {value};", node));
    }

    /// <summary>The text of a uniform, of a defined node, or of a factor that fusing made from such nodes.</summary>
    public string Read(Node node)
    {
        if (Uniforms.Holds(node))
        {
            return uniforms.Read(node, syntax);
        }

        if (!locals.TryGetValue(node, out (string Name, int Part) local))
        {
            return $"({syntax.Operation(node, [.. node.Operands.Select(Read)])})";
        }

        return local.Part == parts.Count
            ? local.Name
            : syntax.Loaded(node, $"t[{(passedOn.TryGetValue(node, out int index) ? index : passedOn[node] = passedOn.Count)}]");
    }

    /// <param name="prologue">Stands at the start of each part.</param>
    public void Write(CodeWriter code, string name, string parameters, string arguments, string? prologue)
    {
        code.Gap().Line(AlgebraEmitter.Hot).Open($"public override void {name}({parameters})");
        for (int i = 0; i < parts.Count && parts.Count > 1; i++)
        {
            code.Line($"{name}Part{i}({arguments});");
        }

        for (int i = 0; i < parts.Count; i++)
        {
            if (parts.Count > 1)
            {
                code.Close().Gap().Line(AlgebraEmitter.Hot).Open($"private static void {name}Part{i}({parameters})");
            }

            if (prologue is not null)
            {
                code.Line(prologue);
            }

            foreach ((string text, Node? defined) in parts[i])
            {
                code.Line(text);
                if (defined is not null && passedOn.TryGetValue(defined, out int index))
                {
                    code.Line($"t[{index}] = {syntax.Stored(defined, locals[defined].Name)};");
                }
            }
        }

        code.Close();
    }
}
