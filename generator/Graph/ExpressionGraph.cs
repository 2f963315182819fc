namespace DaruffGen.Generator.Graph;

/// <summary>A finished function of numbered inputs. It compares by content, so the pipeline can cache it.</summary>
internal sealed class ExpressionGraph : IEquatable<ExpressionGraph>
{
    public ExpressionGraph(IEnumerable<Node> outputs)
    {
        Outputs = [.. outputs];
        Nodes = Reachable(Outputs);
    }

    public IReadOnlyList<Node> Outputs { get; }

    /// <summary>The nodes that the outputs need, operands first.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    public static List<Node> Reachable(IEnumerable<Node> roots)
    {
        var seen = new HashSet<Node>(roots);
        var pending = new Stack<Node>(seen);
        while (pending.Count > 0)
        {
            foreach (Node operand in pending.Pop().Operands.Where(seen.Add))
            {
                pending.Push(operand);
            }
        }

        return [.. seen.OrderBy(node => node.Id)];
    }

    /// <summary>Among the nodes that the roots need, the sources and all that depend on one.</summary>
    public static HashSet<Node> Dependents(IEnumerable<Node> roots, Func<Node, bool> isSource)
    {
        HashSet<Node> found = [];
        foreach (Node node in Reachable(roots).Where(node => isSource(node) || node.Operands.Any(found.Contains)))
        {
            found.Add(node);
        }

        return found;
    }

    public bool Equals(ExpressionGraph? other) =>
        other is not null
        && Nodes.Count == other.Nodes.Count
        && Outputs.Select(node => node.Id).SequenceEqual(other.Outputs.Select(node => node.Id))
        && Nodes.Zip(other.Nodes, (a, b) => a.Id == b.Id && a.SameOperation(b) && a.Site == b.Site && a.Name == b.Name).All(same => same);

    public override bool Equals(object? obj) => Equals(obj as ExpressionGraph);

    public override int GetHashCode() => Nodes.Count * 31 + Outputs.Count;
}
