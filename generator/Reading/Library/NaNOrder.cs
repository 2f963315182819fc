using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>The comparisons of .NET that give NaN a place, which the operators do not.</summary>
internal static class NaNOrder
{
    public static Node IsNumber(this GraphBuilder graph, Node x) => graph.LessOrEqual(x, graph.Constant(double.PositiveInfinity));

    /// <summary>Whether <c>a.CompareTo(b)</c> is negative: NaN comes before every number.</summary>
    public static Node Precedes(this GraphBuilder graph, Node a, Node b) => a.IsConstant && !double.IsNaN(a.Number)
        ? graph.Less(a, b)
        : graph.And(graph.Not(graph.LessOrEqual(b, a)), graph.IsNumber(b));

    /// <summary>The result if both are numbers, and else the one that is.</summary>
    public static Node UnlessNaN(this GraphBuilder graph, Node a, Node b, Node result) =>
        graph.Select(graph.IsNumber(a), graph.Select(graph.IsNumber(b), result, a), b);
}
