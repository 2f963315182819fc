namespace DaruffGen.Generator.Graph;

/// <summary>A node with operators, so that rules read as formulas.</summary>
internal readonly record struct Term(GraphBuilder Graph, Node Node, string Site)
{
    public static Term operator +(Term a, Term b) => a.With(a.Graph.Add(a.Node, b.Node));

    public static Term operator -(Term a, Term b) => a.With(a.Graph.Subtract(a.Node, b.Node));

    public static Term operator *(Term a, Term b) => a.With(a.Graph.Multiply(a.Node, b.Node));

    public static Term operator /(Term a, Term b) => a.With(a.Graph.Divide(a.Node, b.Node, a.Site));

    public static Term operator -(Term a) => a.With(a.Graph.Negate(a.Node));

    public static Term operator +(Term a, double b) => a + a.Number(b);

    public static Term operator -(Term a, double b) => a - a.Number(b);

    public static Term operator -(double a, Term b) => b.Number(a) - b;

    public static Term operator *(double a, Term b) => b.Number(a) * b;

    public static Term operator /(double a, Term b) => b.Number(a) / b;

    public static Term operator /(Term a, double b) => a / a.Number(b);

    public static Term operator <(Term a, Term b) => a.With(a.Graph.Less(a.Node, b.Node));

    public static Term operator >(Term a, Term b) => b < a;

    public static Term operator |(Term a, Term b) => a.With(a.Graph.Or(a.Node, b.Node));

    public Term Number(double value) => With(Graph.Constant(value));

    public Term Call(string name, params Term[] others) => With(Graph.Call(name, Site, [Node, .. others.Select(other => other.Node)]));

    public Term Is(double value) => With(Graph.Equal(Node, Graph.Constant(value)));

    public Term Choose(Term ifTrue, Term ifFalse) => With(Graph.Select(Node, ifTrue.Node, ifFalse.Node));

    private Term With(Node node) => this with { Node = node };
}

/// <summary>The operands of a call and, for a primitive, its result.</summary>
internal sealed class Terms(GraphBuilder graph, Node[] operands, string site, Node? result = null)
{
    public Term X => this[0];

    public Term Y => this[1];

    public Term Z => this[2];

    public Term Result => new(graph, result ?? throw new InvalidOperationException("A composite has no result yet."), site);

    public Term this[int operand] => new(graph, operands[operand], site);
}
