using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>Derivatives along a direction, which is given by further inputs.</summary>
internal static class Tangents
{
    /// <summary>The slope of each value when input i moves at the rate of input <paramref name="inputs"/> + i.</summary>
    public static Node[] Of(GraphBuilder graph, IReadOnlyList<Node> values, int inputs)
    {
        // The values at x + s·direction, where s is input 0 and the others have moved up by one.
        Node Moved(int index) => graph.Add(graph.Input(1 + index), graph.Multiply(graph.Input(0), graph.Input(1 + inputs + index)));
        Node[] moved = graph.Import(new ExpressionGraph(values), Moved);
        var slopes = new ExpressionGraph(Jacobian.Of(graph, moved, inputs: 1).Select(row => row[0]));
        return graph.Import(slopes, index => index == 0 ? graph.Constant(0) : graph.Input(index - 1));
    }
}
