using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>Which inputs a function uses, and how. The filters treat analytically what it leaves linear.</summary>
internal static class Structure
{
    /// <summary>The inputs that a value depends on.</summary>
    public static IEnumerable<int> Reads(Node value) => Inputs([value]);

    /// <summary>The inputs that pass through any operation that is not linear in the state.</summary>
    public static IEnumerable<int> Bends(IEnumerable<Node> outputs) =>
        Inputs(ExpressionGraph.Reachable(outputs).Where(node => node.IsVarying && !IsLinear(node)));

    private static IEnumerable<int> Inputs(IEnumerable<Node> roots) =>
        ExpressionGraph.Reachable(roots).Where(node => node.Op == Op.Input).Select(node => node.Index).OrderBy(index => index);

    private static bool IsLinear(Node node) => node.Op switch
    {
        Op.Input or Op.Add or Op.Subtract or Op.Negate => true,
        Op.Call when Functions.Primitive(node.Text).Expansion == Expansion.Fused => !node[0].IsVarying || !node[1].IsVarying,
        Op.Multiply => !node[0].IsVarying || !node[1].IsVarying,
        Op.Divide => !node[1].IsVarying,
        Op.Select => !node[0].IsVarying,
        _ => false,
    };
}
