using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>
/// Finds the recurrence of each node of a graph. A function f(x) needs no rule of its own: f′ = g·x′, where g is the partial
/// derivative in its row of <see cref="Functions"/>, and g is a node like any other.
/// </summary>
internal sealed class Recurrences
{
    // The derivatives of some functions, such as Stumpff's, never come back to a function that is already known.
    private const int MaxNesting = 8;

    private readonly GraphBuilder graph;
    private readonly Signal[] states;
    private readonly List<Signal> signals = [];
    private readonly Dictionary<Node, Multiple?> known = [];
    private readonly Dictionary<(Signal, Signal), Convolution> convolutions = [];
    private readonly Dictionary<Signal, Signal> derivatives = [];
    private readonly Queue<(Node Call, Signal Signal)> unfinished = [];

    private Recurrences(GraphBuilder graph, int inputs)
    {
        this.graph = graph;
        states = [.. Enumerable.Range(0, inputs).Select(index => new Signal($"x{index}"))];
    }

    /// <summary>The plan for x′ = rates, or null if a function in them has no recurrence.</summary>
    public static SeriesPlan? Derive(GraphBuilder graph, IReadOnlyList<Node> rates, IReadOnlyList<Node> divisors)
    {
        var recurrences = new Recurrences(graph, rates.Count);
        Signal[] slopes = [.. rates.Select(recurrences.Slope)];
        if (!recurrences.FinishCalls())
        {
            return null;
        }

        return new SeriesPlan(graph, recurrences.states, recurrences.signals, slopes, [.. divisors.Select(recurrences.Watched)]);
    }

    private WatchedDivisor? Watched(Node divisor) => known.TryGetValue(divisor, out Multiple? found) && found is not null
        ? new WatchedDivisor(found.Signal, graph.Divide(divisor, found.Scale, divisor.Site))
        : null;

    private Signal Slope(Node rate)
    {
        var slope = new Signal("");
        Add(slope, graph.Constant(1), rate);
        return slope;
    }

    // A partial derivative may use the result of its call, so calls get their summands last.
    private bool FinishCalls()
    {
        for (int nesting = 0; nesting < MaxNesting; nesting++)
        {
            for (int left = unfinished.Count; left > 0; left--)
            {
                (Node call, Signal signal) = unfinished.Dequeue();
                if (Functions.Primitive(call.Text).SlopeOf is not null)
                {
                    return false;
                }

                ApplyChainRule(call, signal);
            }
        }

        return unfinished.Count == 0;
    }

    /// <summary>The coefficients of a node from order 1 on, or null if they are zero.</summary>
    private Multiple? Of(Node node)
    {
        if (!node.IsVarying || node.Type != Node.Real)
        {
            return null;
        }

        return known.TryGetValue(node, out Multiple? found) ? found : known[node] = Find(node);
    }

    private Multiple? Find(Node node)
    {
        Node one = graph.Constant(1), zero = graph.Constant(0);
        return node.Op switch
        {
            Op.Input => new Multiple(one, states[node.Index]),
            Op.Negate => Scaled(graph.Constant(-1), node[0]),
            Op.Add => Combined(node, one, node[0], one, node[1]),
            Op.Subtract => Combined(node, one, node[0], graph.Constant(-1), node[1]),
            Op.Select => Combined(node, graph.Select(node[0], one, zero), node[1], graph.Select(node[0], zero, one), node[2]),
            Op.Multiply when Of(node[0]) is null => Scaled(node[0], node[1]),
            Op.Multiply when Of(node[1]) is null => Scaled(node[1], node[0]),
            Op.Multiply => Product(node),
            Op.Divide when Of(node[1]) is null => Scaled(Reciprocal(node[1]), node[0]),
            Op.Divide when !node[0].IsVarying && !node[0].Is(1) => Scaled(node[0], Reciprocal(node[1])),
            Op.Divide => Quotient(node),
            Op.Call when node.Operands.All(operand => Of(operand) is null) => null,
            Op.Call when node.Text == "Sqrt" => Root(node),
            Op.Call => Call(node),
            _ => throw new InvalidOperationException($"{node.Op} has no series."),
        };
    }

    private Multiple? Scaled(Node factor, Node node) => Of(node) is { } x ? x with { Scale = graph.Multiply(factor, x.Scale) } : null;

    private Multiple? Combined(Node node, Node a, Node x, Node b, Node y)
    {
        if (Of(x) is null || Of(y) is null)
        {
            return Scaled(a, x) ?? Scaled(b, y);
        }

        var sum = new Signal(node.Name);
        Add(sum, a, x);
        Add(sum, b, y);
        return Listed(sum);
    }

    private Multiple Product(Node node)
    {
        var product = new Signal(node.Name);
        Add(product, node[1], node[0]);
        Add(product, node[0], node[1]);
        Convolve(product, graph.Constant(1), Of(node[0]), Of(node[1]));
        return Listed(product);
    }

    // q·b = a, solved for the newest coefficient of q.
    private Multiple Quotient(Node node)
    {
        var quotient = new Signal(node.Name);
        Node inverse = Reciprocal(node[1]);
        Add(quotient, inverse, node[0]);
        Add(quotient, graph.Negate(graph.Multiply(node, inverse)), node[1]);
        Multiple result = Listed(quotient);
        Convolve(quotient, graph.Negate(inverse), result, Of(node[1]));
        return result;
    }

    // r·r = x, likewise.
    private Multiple Root(Node node)
    {
        var root = new Signal(node.Name);
        Node halfInverse = graph.Multiply(graph.Constant(0.5), Reciprocal(node));
        Add(root, halfInverse, node[0]);
        Multiple result = Listed(root);
        Convolve(root, graph.Negate(halfInverse), result, result);
        return result;
    }

    private Multiple Call(Node node)
    {
        foreach (Node operand in node.Operands)
        {
            Of(operand);
        }

        var signal = new Signal(node.Name);
        unfinished.Enqueue((node, signal));
        return Listed(signal);
    }

    private void ApplyChainRule(Node call, Signal signal)
    {
        var f = new Terms(graph, call.Operands, call.Site, call);
        Term?[] partials = Functions.Primitive(call.Text).Partials(f);
        if (call.Text == "Pow")
        {
            // Its row has y·xʸ⁻¹, which holds at zero but is a new power each time.
            partials[0] = f.Y * (f.Result / f.X);
        }

        for (int operand = 0; operand < partials.Length; operand++)
        {
            if (partials[operand] is { } partial && Of(call[operand]) is { } x)
            {
                Add(signal, partial.Node, call[operand]);
                Convolve(signal, graph.Constant(1), x with { Signal = Derivative(x.Signal) }, Of(partial.Node));
            }
        }
    }

    private Signal Derivative(Signal signal)
    {
        if (!derivatives.TryGetValue(signal, out Signal? derivative))
        {
            derivative = derivatives[signal] = new Signal(signal.Name.Length > 0 ? signal.Name + "Rate" : "") { IsDerivative = true };
            derivative.Add(graph, graph.Constant(1), signal);
            signals.Add(derivative);
        }

        return derivative;
    }

    private void Add(Signal sum, Node factor, Node node)
    {
        if (Of(node) is { } x)
        {
            sum.Add(graph, graph.Multiply(factor, x.Scale), x.Signal);
        }
    }

    private void Convolve(Signal sum, Node factor, Multiple? left, Multiple? right)
    {
        if (left is null || right is null)
        {
            return;
        }

        if (!convolutions.TryGetValue((left.Signal, right.Signal), out Convolution? convolution))
        {
            convolution = new Convolution(left.Signal, right.Signal);
            convolutions[(left.Signal, right.Signal)] = convolution;
            convolutions[(right.Signal, left.Signal)] = convolution;
        }

        Node scale = graph.Multiply(graph.Constant(convolution.IsSquare ? 2 : 1), graph.Multiply(left.Scale, right.Scale));
        sum.Add(graph, graph.Multiply(scale, factor), convolution);
    }

    private Node Reciprocal(Node node) => graph.Divide(graph.Constant(1), node, node.Site);

    private Multiple Listed(Signal signal)
    {
        signals.Add(signal);
        return new Multiple(graph.Constant(1), signal);
    }

    /// <summary>A signal times a number that is fixed over a step. Values that differ only by scale and offset share one signal.</summary>
    private sealed record Multiple(Node Scale, Signal Signal);
}
