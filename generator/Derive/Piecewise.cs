using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>
/// What an integrator has to watch in the dynamics: their switches and their narrow features. Those of the time alone are kept apart
/// from those of the state, since they are the same for all particles and can be found beforehand.
/// </summary>
internal sealed class Piecewise
{
    private readonly GraphBuilder graph;
    private readonly IReadOnlyList<Node> rates;
    private readonly int states;
    private readonly Func<Node, bool> isOwn;
    private readonly Dictionary<Node, Node> liveness;
    private readonly List<Node> nodes;

    /// <param name="graph">Holds the rates.</param>
    /// <param name="rates">The function.</param>
    /// <param name="states">The number of its inputs before the time.</param>
    /// <param name="ofTime">Whether to take what depends on the time alone, rather than what depends on the state.</param>
    public Piecewise(GraphBuilder graph, IReadOnlyList<Node> rates, int states, bool ofTime)
    {
        this.graph = graph;
        this.rates = rates;
        this.states = states;
        HashSet<Node> moving = ExpressionGraph.Dependents(rates, node => node.Op == Op.Input && node.Index < states);
        isOwn = node => node.IsVarying && moving.Contains(node) != ofTime;
        nodes = [.. ExpressionGraph.Reachable(rates).Where(node => node.IsVarying && (isOwn(node) || !ofTime))];
        Switches = [.. nodes.Where(node => isOwn(node) && Holds.Switches(node))];
        liveness = new Liveness(graph, condition => !ofTime || !moving.Contains(condition))
            .Of(rates, node => node.Op is Op.Call or Op.Divide || Holds.Switches(node));
    }

    /// <summary>The operations that switch. Each has a mode.</summary>
    public List<Node> Switches { get; }

    /// <summary>The mode of each switch at a point, or 0 where it has no effect.</summary>
    public Node[] Modes() =>
    [
        .. Switches.Select(node =>
            graph.Select(liveness[node], Holds.Mode(node, new Terms(graph, node.Operands, node.Site, node)).Node, graph.Constant(0))),
    ];

    /// <summary>The rates and the margins of the piece with the given modes.</summary>
    public (Node[] Rates, Node[] Margins) Piece(Func<int, Node> mode)
    {
        HeldGraph held = Hold(mode);
        return ([.. rates.Select(rate => held[rate].Node)], [.. Margins(held)]);
    }

    /// <summary>The margins of that piece, and then the arguments of its features.</summary>
    /// <param name="mode">The node of each mode.</param>
    /// <param name="maySlide">Whether a switch may hold the state still, which hides the waves of the rates from error control.</param>
    public List<(string Kind, Node Value)> Monitors(Func<int, Node> mode, bool maySlide = false)
    {
        HeldGraph held = Hold(mode);
        var found = nodes.Where(liveness.ContainsKey)
            .SelectMany(node => Features.Of(node, held.Operands(node)).Select(feature => (Node: node, feature.Kind, feature.Argument)))
            .Where(feature => DependsOnPoint(feature.Argument.Node))
            .ToList();
        List<Node> margins = [.. Margins(held)];
        var narrow = found.Where(feature => feature.Kind != Features.Phase && isOwn(feature.Node)).ToList();

        // Error control sees a plain wave. One that drives another monitor must be sampled finely enough for that.
        HashSet<Node> driving = [.. ExpressionGraph.Reachable(margins.Concat(narrow.Select(feature => feature.Argument.Node)))];
        var waves = found.Where(feature => feature.Kind == Features.Phase)
            .Select(feature => driving.Contains(held[feature.Node].Node) ? feature : feature with { Kind = Features.Wave })
            .Where(feature => feature.Kind == Features.Phase || (maySlide && margins.Count > 0));
        IEnumerable<(string, Node)> features = narrow.Concat(waves)
            .GroupBy(feature => (feature.Kind, feature.Argument.Node), feature => held[liveness[feature.Node]].Node)
            .Select(uses => (uses.Key.Kind, graph.Select(uses.Aggregate(graph.Or), uses.Key.Node, graph.Constant(1))));
        return [.. margins.Select(margin => (Features.Margin, margin)), .. features];
    }

    // A value of the modes alone does not change along a piece.
    private bool DependsOnPoint(Node value) =>
        value.IsVarying && ExpressionGraph.Reachable([value]).Any(node => node.Op == Op.Input && node.Index <= states);

    private HeldGraph Hold(Func<int, Node> mode) =>
        new(graph, rates.Concat(nodes.Where(liveness.ContainsKey).Select(node => liveness[node])), Switches, mode);

    private IEnumerable<Node> Margins(HeldGraph held) =>
        Switches.SelectMany(node => held.Margins(node).Select(margin => Holds.While(held[liveness[node]], margin).Node));
}
