using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Routines;

/// <summary>Writes the functions of <see cref="Functions"/> for a run, from the formulas that the graph uses.</summary>
internal sealed class Formulas(Members members)
{
    /// <summary>The term for a function that is smooth and has its own series, or null.</summary>
    public static string? Direct(string name, string run, string[] terms, string site)
    {
        var graph = new GraphBuilder();
        Node[] inputs = Inputs(graph, terms.Length);
        return Functions.Find(name, terms.Length)?.Invoke(graph, inputs, "") is [{ Op: Op.Call } call] && call.Operands.SequenceEqual(inputs)
            && Functions.Primitive(call.Text) is { Switches: null } function
            && (function.Expansion == Expansion.Binary || (function.Expansion == Expansion.Series && terms.Length == 1))
                ? Apply(function, run, terms, site)
                : null;
    }

    /// <summary>The name of a method that takes the arguments as doubles, and then the site.</summary>
    public string Method(string name, int arity) => members.Ask($"formula {name} {arity}", $"Math_{name}", method => Write(method, name, arity));

    private static Node[] Inputs(GraphBuilder graph, int count) => [.. Enumerable.Range(0, count).Select(graph.Input)];

    private static string Apply(Primitive function, string run, IEnumerable<string> operands, string site)
    {
        string host = function.Expansion == Expansion.Series ? "Series" : "Elementary";
        return $"{run}.Apply(Daruff::{host}.{function.Name}, \"{function.Name}\", {string.Join(", ", operands)}, {site})";
    }

    private static string Name(Node node) =>
        node.IsConstant ? NumberSyntax.Constant(node) : FormattableString.Invariant($"{(node.Op == Op.Input ? "x" : "v")}{node.Id}");

    private static string Term(Node node) => $"run.Of({Name(node)})";

    private static string Value(Node node) => $"run.Value({Name(node)})";

    private static string Write(string method, string name, int arity)
    {
        var graph = new GraphBuilder();
        Node[] inputs = Inputs(graph, arity);
        Node[] results = Functions.Find(name.Replace("Native", "").Replace("Number", ""), arity)!(graph, inputs, "");
        List<Node> needed = ExpressionGraph.Reachable(results), switches = Switches.Of(graph, results);
        List<string> lines = ["Daruff::Run run = Daruff::Run.Current;", .. Preconditions(name, inputs), .. Definitions(needed)];
        if (switches.Count > 0)
        {
            lines.Add($"if (run.IsScripted) {{ {string.Join(" ", Held(graph, results, needed, arity))} }}");
            IEnumerable<string> further = Definitions(ExpressionGraph.Reachable(switches).Except(needed));
            lines.Add($"if (run.IsWatching) {{ {string.Join(" ", further.Concat(switches.Select(value => $"run.Watch({Term(value)});")))} }}");
        }

        string type = results.Length == 1 ? "double" : $"({string.Join(", ", results.Select(_ => "double"))})";
        string parameters = string.Concat(inputs.Select(input => $"double {Name(input)}, "));
        return $"private static {type} {method}({parameters}string site) {{ {string.Join(" ", lines)} return {Result(results)}; }}";
    }

    private static string Result(Node[] results) => results.Length == 1 ? Name(results[0]) : $"({string.Join(", ", results.Select(Name))})";

    // The statements that give the function in the modes of a script, and report their margins.
    private static IEnumerable<string> Held(GraphBuilder graph, Node[] results, List<Node> defined, int arity)
    {
        var pieces = new Piecewise(graph, results, arity, ofTime: false);
        Node[] modes = pieces.Modes();
        (Node[] values, Node[] margins) = pieces.Piece(mode => graph.Input(arity + mode));
        List<Node> choosing = [.. ExpressionGraph.Reachable(modes).Except(defined)];
        return
        [
            .. Definitions(choosing),
            .. modes.Select((mode, i) => $"double {Name(graph.Input(arity + i))} = run.Mode({Name(mode)});"),
            .. Definitions(ExpressionGraph.Reachable([.. values, .. margins]).Except(defined).Except(choosing)),
            .. margins.Select(margin => $"run.Margin({Name(margin)});"),
            $"return {Result(values)};",
        ];
    }

    // What .NET does before the formula applies.
    private static IEnumerable<string> Preconditions(string name, Node[] x) =>
        name == "Clamp" ? [$"_ = double.Clamp({string.Join(", ", x.Select(Value))});"]
        : name.EndsWith("Number", StringComparison.Ordinal) ? x.Select((input, i) => $"if (double.IsNaN({Value(input)})) return {Name(x[1 - i])};")
        : [];

    private static IEnumerable<string> Definitions(IEnumerable<Node> nodes) =>
        nodes.Where(node => node.Op is not (Op.Constant or Op.Input)).Select(node => $"{node.Type} {Name(node)} = {Definition(node)};");

    private static string Definition(Node node) => node.Op switch
    {
        Op.Add or Op.Subtract or Op.Multiply or Op.Negate => $"run.Keep({NumberSyntax.Scalar.Operation(node, [.. node.Operands.Select(Term)])})",
        Op.Divide => $"run.Keep(run.Divide({Term(node[0])}, {Term(node[1])}, site))",
        Op.Less or Op.LessOrEqual or Op.Equal => NumberSyntax.Scalar.Operation(node, [.. node.Operands.Select(Value)]),
        Op.Call => Call(node, Functions.Primitive(node.Text)),
        _ => NumberSyntax.Scalar.Operation(node, [.. node.Operands.Select(Name)]),
    };

    private static string Call(Node node, Primitive function)
    {
        string value = NumberSyntax.Scalar.Operation(node, [.. node.Operands.Select(Value)]);
        return function.Expansion switch
        {
            Expansion.Step => value,
            Expansion.Fused => $"run.Keep(run.WithValue({Term(node[0])} * {Term(node[1])} + {Term(node[2])}, {value}))",
            Expansion.Binary => $"run.Keep({Apply(function, "run", node.Operands.Select(Term), "site")})",
            _ => $"run.Keep({Apply(function, "run", node.Operands.Skip(1).Select(Value).Prepend(Term(node[0])), "site")})",
        };
    }
}
