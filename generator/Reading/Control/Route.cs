using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Reading;

/// <summary>The run-time conditions under which the reader's position is reached.</summary>
internal sealed class Route
{
    private readonly GraphBuilder graph;
    private readonly Route? parent;
    private readonly Node last;
    private readonly int depth;

    public Route(GraphBuilder graph)
    {
        this.graph = graph;
        last = Condition = Prepared = graph.Constant(true);
    }

    private Route(Route parent, Node last)
    {
        (graph, this.parent, this.last, depth) = (parent.graph, parent, last, parent.depth + 1);
        Condition = graph.And(parent.Condition, last);
        Prepared = last.IsVarying ? parent.Prepared : graph.And(parent.Prepared, last);
    }

    public Node Condition { get; }

    /// <summary>The part of <see cref="Condition"/> that does not depend on the state.</summary>
    public Node Prepared { get; }

    public Route Then(Node condition) => condition.Is(1) ? this : new Route(this, condition);

    /// <summary>Unites two routes that exclude each other, and gives a short condition that tells this one from the other.</summary>
    public (Route Both, Node IsThis) Unite(Route other)
    {
        Route a = this, b = other;
        Node inA = graph.Constant(true), inB = inA, firstA = inA, firstB = inA;
        while (a != b)
        {
            if (a.depth > b.depth)
            {
                (inA, firstA, a) = (graph.And(a.last, inA), a.last, a.parent!);
            }
            else
            {
                (inB, firstB, b) = (graph.And(b.last, inB), b.last, b.parent!);
            }
        }

        return (a.Then(graph.Or(inA, inB)), firstA == graph.Not(firstB) ? firstA : inA);
    }
}
