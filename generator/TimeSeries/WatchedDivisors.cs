using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>A divisor whose coefficients a series keeps, and its value in units of them.</summary>
internal sealed record WatchedDivisor(Signal Signal, Node Size);

/// <summary>Finds the dynamics, such as gravity, in which the series itself can show that a step passes no narrow feature.</summary>
internal static class WatchedDivisors
{
    // A higher power can have all its change in the orders that a series leaves out.
    private const int MostDegree = 2;

    /// <summary>What the lookout watches in the rates, if that is only divisors of low degree. Otherwise it is empty.</summary>
    public static Node[] Of(GraphBuilder graph, Node[] rates)
    {
        var pieces = new Piecewise(graph, rates, rates.Length, ofTime: false);
        List<(string Kind, Node Value)> monitors = pieces.Monitors(graph.Argument);
        bool areSimple = monitors.All(monitor => monitor.Kind == Features.Divisor && HasLowDegree(monitor.Value));
        return areSimple ? [.. monitors.Select(monitor => monitor.Value)] : [];
    }

    private static bool HasLowDegree(Node value)
    {
        const int TooHigh = MostDegree + 1;
        Dictionary<Node, int> degrees = [];
        foreach (Node node in ExpressionGraph.Reachable([value]))
        {
            degrees[node] = node switch
            {
                { IsVarying: false } => 0,
                { Op: Op.Input } => 1,
                { Op: Op.Add or Op.Subtract or Op.Negate } => node.Operands.Max(operand => degrees[operand]),
                { Op: Op.Multiply } => Math.Min(TooHigh, degrees[node[0]] + degrees[node[1]]),
                { Op: Op.Divide } when !node[1].IsVarying => degrees[node[0]],
                _ => TooHigh,
            };
        }

        return degrees[value] <= MostDegree;
    }
}
