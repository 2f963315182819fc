using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Lowering;

/// <summary>
/// Lowers a graph to calls on polynomials. Sums, products and plain factors stay pending for as long as only one node
/// uses them, so that they fuse.
/// </summary>
internal sealed class PolynomialLowering
{
    // Longer sums are cut, so that their signs fit the bits of an int.
    private const int MaxSummands = 30;

    private readonly GraphBuilder graph;
    private readonly Uses uses;
    private readonly FaultTable faults;
    private readonly SumWriter sums;
    private readonly Names names = new([]);
    private readonly List<Instruction> instructions = [];
    private readonly Dictionary<Node, List<Summand>> pending = [];
    private readonly Dictionary<Node, Polynomial> reciprocals = [];

    private PolynomialLowering(GraphBuilder graph, Uses uses, FaultTable faults) =>
        (this.graph, this.uses, this.faults, sums) = (graph, uses, faults, new SumWriter(graph, instructions, Create));

    /// <summary>The instructions, with slots assigned: the inputs, then the outputs, then the rest.</summary>
    public static (List<Instruction> Instructions, int Slots) Lower(
        GraphBuilder graph, int inputs, IReadOnlyList<Node> outputs, IReadOnlyList<Node> switches, FaultTable faults)
    {
        var lowering = new PolynomialLowering(graph, new Uses([.. outputs, .. switches]), faults);
        var watched = new HashSet<Node>(switches);
        foreach (Node node in lowering.uses.Nodes)
        {
            lowering.Lower(node);
            if (watched.Contains(node) && lowering.uses.IsPolynomial(node))
            {
                lowering.instructions.Add(new(null, "w.Watch({1});", [lowering.Value(node)], "the sign of {1} decides a branch"));
            }
        }

        for (int i = 0; i < outputs.Count; i++)
        {
            lowering.Place(outputs[i], inputs + i);
        }

        return (lowering.instructions, SlotAllocator.Assign(lowering.instructions, inputs + outputs.Count));
    }

    // Gathering such factors could overflow where the user's order does not.
    private static bool HasExtremeFactor(Summand term) => term.Left is not null && term.Factor.IsConstant && Math.Abs(term.Factor.Number) is < 1e-100 or > 1e100;

    private Polynomial Create(string name) => new(names.Fresh(name, "p"));

    private void Place(Node output, int slot)
    {
        Polynomial value = Value(output);
        if (value.Slot != Polynomial.Unassigned)
        {
            value = Emit(output, "w.Copy({0}, {1});", "{0} = {1}", value);
        }

        value.Slot = slot;
    }

    private void Lower(Node node)
    {
        if (!uses.IsPolynomial(node))
        {
            if (node.Op != Op.Argument)
            {
                instructions.Add(new(null, "", [.. node.Operands.Select(Operand)], Defines: node));
            }

            return;
        }

        List<Summand> sum = pending[node] = node.Op switch
        {
            Op.Input => Alone(new Polynomial(names.Fresh(node.Name, $"x{node.Index}", numbered: false)) { Slot = node.Index }),
            Op.Negate => [.. Sum(node[0]).Select(term => term.Opposite)],
            Op.Add => Add(node[0], node[1], negate: false),
            Op.Subtract => Add(node[0], node[1], negate: true),
            Op.Multiply when !uses.IsPolynomial(node[0]) => Scale(node[1], node[0]),
            Op.Multiply when !uses.IsPolynomial(node[1]) => Scale(node[0], node[1]),
            Op.Multiply => Multiply(node[0], node[1]),
            Op.Divide => Alone(Divide(node)),
            Op.Select => Alone(Emit(node, "w.Copy({0}, {1} ? {2} : {3});", "{0} = {1} ? {2} : {3}", node[0], Value(node[1]), Value(node[2]))),
            _ => Alone(Call(node)),
        };
        if (uses.IsExact(node) || sum.Count > MaxSummands || sum.Any(HasExtremeFactor) || (uses.Count(node) > 1 && sum is not [{ IsLinear: true }]))
        {
            pending[node] = Alone(Value(node));
        }
    }

    private object Operand(Node node) => uses.IsPolynomial(node) ? Value(node) : node;

    private List<Summand> Sum(Node node) => uses.IsPolynomial(node) ? pending[node] : [new Summand(node, false)];

    private List<Summand> Alone(Polynomial value) => [new Summand(graph.Constant(1), false, value)];

    private Polynomial Value(Node node) => sums.Write(Sum(node), node.Name);

    // Dropping the brackets of a + (b + c) would change which digits cancel.
    private List<Summand> Add(Node left, Node right, bool negate)
    {
        List<Summand> first = Sum(left), second = Sum(right);
        second = negate ? [.. second.Select(term => term.Opposite)] : second;
        return second.Count == 1 ? [.. first, .. second]
            : first.Count == 1 ? [.. second, .. first]
            : [.. first, new Summand(graph.Constant(1), negate, Value(right))];
    }

    // A factor is not spread over plain terms: s·(a − b) is more accurate than s·a − s·b.
    private List<Summand> Scale(Node polynomial, Node factor)
    {
        List<Summand> sum = Sum(polynomial);
        sum = sum.Count == 1 || sum.All(term => term.IsProduct || (term.IsLinear && !term.Factor.Is(1))) ? sum : Alone(Value(polynomial));
        return [.. sum.Select(term => WithFactor(term, factor))];
    }

    private Summand WithFactor(Summand term, Node factor)
    {
        Node product = graph.Multiply(factor, term.Factor);
        bool negative = product.Op == Op.Negate || (product.IsConstant && product.Number < 0);
        return term with { Factor = negative ? graph.Negate(product) : product, Negated = term.Negated != negative };
    }

    private List<Summand> Multiply(Node left, Node right)
    {
        Summand a = Factor(left), b = Factor(right);
        return [WithFactor(a with { Right = b.Left, Negated = a.Negated != b.Negated }, b.Factor)];
    }

    // A scaled polynomial that is used again is worth computing, because products fuse only under a common factor.
    private Summand Factor(Node node) =>
        Sum(node) is [{ IsLinear: true } term] && (term.Factor.Is(1) || uses.Count(node) == 1) ? term : Alone(Value(node))[0];

    private Polynomial Divide(Node node)
    {
        string Failure(params Node[] operands) => this.Failure("Division", node.Site, operands);
        if (!uses.IsPolynomial(node[1]))
        {
            return Emit(node, $"w.Divide({{0}}, {{1}}, {{2}}, {Failure(node[0])});", "{0} = {1} / {2}", Value(node[0]), node[1]);
        }

        Polynomial divisor = Value(node[1]);
        if (!reciprocals.TryGetValue(node[1], out Polynomial? reciprocal))
        {
            string format = $"w.Compose({{0}}, {{1}}, Daruff::Series.Reciprocal(w[{{1}}], w.Terms), {Failure(node[1])});";
            instructions.Add(new(reciprocal = reciprocals[node[1]] = Create(""), format, [divisor], "{0} = 1 / {1}"));
        }

        if (node[0].Is(1))
        {
            return reciprocal;
        }

        // The constant part is a true quotient, to round as the plain method does.
        object dividend = Operand(node[0]);
        Polynomial quotient = Emit(node, dividend is Node ? "w.Scale({0}, {1}, {2});" : "w.Multiply({0}, {1}, {2});", "{0} = {1} {2}", dividend, reciprocal);
        instructions.Add(new(quotient, dividend is Node ? "w[{0}] = {1} / w[{2}];" : "w[{0}] = w[{1}] / w[{2}];", [dividend, divisor]));
        return quotient;
    }

    private Polynomial Call(Node node)
    {
        Primitive function = Functions.Primitive(node.Text);
        if (function.Expansion == Expansion.Fused)
        {
            return Fuse(node);
        }

        string name = function.Name, failure = Failure(function.SlopeOf ?? name, node.Site, node.Operands);
        string series = function.SlopeOf is null ? $"Daruff::Series.{name}(" : $"Daruff::Series.Slope(Daruff::Series.{function.SlopeOf}, ";
        if (node.Operands.Length == 1)
        {
            return Emit(node, $"w.Compose({{0}}, {{1}}, {series}w[{{1}}], w.Terms), {failure});", $"{{0}} = {name}({{1}})", Value(node[0]));
        }

        string comment = $"{{0}} = {name}({{1}}, {{2}})";
        return function.Expansion == Expansion.Series || (name == "Pow" && !uses.IsPolynomial(node[1]))
            ? Emit(node, $"w.Compose({{0}}, {{1}}, {series}w[{{1}}], {{2}}, w.Terms), {failure});", comment, Value(node[0]), node[1])
            : Emit(node, $"w.Apply({{0}}, Daruff::Elementary.{name}, {{1}}, {{2}}, {failure});", comment, Value(node[0]), Value(node[1]));
    }

    // The higher terms are those of x·y + z, to which a plain product or addend adds nothing.
    private Polynomial Fuse(Node node)
    {
        object[] operands = [.. node.Operands.Select(Operand)];
        List<Summand> product = (operands[0], operands[1]) switch
        {
            (Polynomial x, Polynomial y) => [new Summand(graph.Constant(1), false, x, y)],
            (Polynomial x, Node factor) => [new Summand(factor, false, x)],
            (Node factor, Polynomial y) => [new Summand(factor, false, y)],
            _ => [],
        };
        Polynomial result = sums.WriteOwn(operands[2] is Polynomial addend ? [.. product, .. Alone(addend)] : product, node.Name);
        IEnumerable<string> constantParts = operands.Select((operand, i) => operand is Polynomial ? $"w[{{{i + 1}}}]" : $"{{{i + 1}}}");
        instructions.Add(new(result, $"w[{{0}}] = double.{node.Text}({string.Join(", ", constantParts)});", operands));
        return result;
    }

    private string Failure(string operation, string site, Node[] operands) =>
        $"fault: {faults.Number($"{operation} in {site} has no Taylor expansion")}{(operands.All(uses.MayBeConstant) ? ", mayBeConstant: true" : "")}";

    private Polynomial Emit(Node node, string format, string comment, params object[] operands)
    {
        Polynomial result = Create(node.Name);
        instructions.Add(new(result, format, operands, comment));
        return result;
    }
}
