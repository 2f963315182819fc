using DaruffGen.Generator.Graph;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace DaruffGen.Generator.Reading;

/// <summary>Compares reals as the operators do, and as the methods of .NET do that give NaN a place.</summary>
internal static class Comparisons
{
    private const BinaryOperatorKind Equal = BinaryOperatorKind.Equals;

    public static bool IsComparison(this BinaryOperatorKind kind) =>
        kind is Equal or NotEquals or LessThan or LessThanOrEqual or GreaterThan or GreaterThanOrEqual;

    public static Node Compare(this GraphBuilder graph, BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        LessThan => graph.Less(a, b),
        LessThanOrEqual => graph.LessOrEqual(a, b),
        GreaterThan => graph.Less(b, a),
        GreaterThanOrEqual => graph.LessOrEqual(b, a),
        Equal => graph.Equal(a, b),
        _ => graph.Not(graph.Equal(a, b)),
    };

    public static Node IsNumber(this GraphBuilder graph, Node x) => graph.LessOrEqual(x, graph.Constant(double.PositiveInfinity));

    /// <summary>Whether <c>a.CompareTo(b)</c> is negative: NaN comes before every number.</summary>
    public static Node Precedes(this GraphBuilder graph, Node a, Node b) => a.IsConstant && !double.IsNaN(a.Number)
        ? graph.Less(a, b)
        : graph.And(graph.Not(graph.LessOrEqual(b, a)), graph.IsNumber(b));

    /// <summary>The result if both are numbers, and else the one that is.</summary>
    public static Node UnlessNaN(this GraphBuilder graph, Node a, Node b, Node result) =>
        graph.Select(graph.IsNumber(a), graph.Select(graph.IsNumber(b), result, a), b);
}
