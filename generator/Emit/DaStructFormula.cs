using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the graph's formula for a function on DA structs, in the notation of <see cref="DaStructMembers"/>.</summary>
internal sealed class DaStructFormula(IReadOnlyList<string> parameters)
{
    /// <summary>An expression for each result of the function.</summary>
    public static string[] Of(string name, IReadOnlyList<string> parameters)
    {
        var graph = new GraphBuilder();
        Node[] inputs = [.. parameters.Select((_, index) => graph.Input(index))];
        Function function = Functions.Find(name, inputs.Length) ?? throw new InvalidOperationException($"{name} has no formula.");
        return [.. function(graph, inputs, site: "").Select(new DaStructFormula(parameters).Expression)];
    }

    // Comparisons and steps see only the expansion point, so what comes from them alone stays a double.
    private static bool IsPolynomial(Node node) => node.Op switch
    {
        Op.Input => true,
        Op.Call when Functions.Primitive(node.Text).Expansion == Expansion.Step => false,
        _ => node.Type == Node.Real && node.Operands.Any(IsPolynomial),
    };

    private static string Operation(Node node, Func<Node, string> write)
    {
        string Operand(Node operand) =>
            node.Op == Op.Call || operand.Op is Op.Input or Op.Constant or Op.Call ? write(operand) : $"({write(operand)})";
        return NumberSyntax.Scalar.Operation(node, [.. node.Operands.Select(Operand)]);
    }

    private string Expression(Node node) =>
        !IsPolynomial(node) ? ConstantPart(node)
        : node.Op == Op.Input ? parameters[node.Index]
        : node.Op == Op.Call ? Call(node)
        : Operation(node, Expression);

    private string ConstantPart(Node node) => node.Op switch
    {
        Op.Input => $"(double){parameters[node.Index]}",
        Op.Constant => NumberSyntax.Constant(node),
        _ => Operation(node, ConstantPart),
    };

    private string Call(Node node)
    {
        string name = node.Text;
        string[] x = [.. node.Operands.Select(Expression)];
        return Functions.Primitive(name).Expansion switch
        {
            Expansion.Series => $"$Apply(Daruff::Series.{name}, \"{name}\", {string.Join(", ", x)})",
            Expansion.Binary => $"$Apply(Daruff::Elementary.{name}, \"{name}\", {x[0]}, {x[1]})",
            _ => $"$WithConstantPart({x[0]} * {x[1]} + {x[2]}, {ConstantPart(node)})",
        };
    }
}
