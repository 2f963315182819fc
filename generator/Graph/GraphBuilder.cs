namespace DaruffGen.Generator.Graph;

/// <summary>Makes nodes, sharing equal subterms and folding constants, zeros and ones.</summary>
internal sealed class GraphBuilder
{
    private const int MaxSites = 3;
    private const string SiteSeparator = " or ";

    private readonly Dictionary<Node, Node> nodes = new(new OperationComparer());

    public int Count => nodes.Count;

    public Node Constant(double value) => Make(Op.Constant, Node.Real, value, "");

    public Node Constant(bool value) => Make(Op.Constant, Node.Boolean, value ? 1 : 0, "");

    public Node Input(int index) => Make(Op.Input, Node.Real, index, "");

    public Node Argument(int index) => Make(Op.Argument, Node.Real, index, "");

    /// <summary>See <see cref="Op.External"/>. The condition and the operands must not depend on the state.</summary>
    public Node External(string type, string format, Node condition, params Node[] operands) =>
        ExternalAt(0, type, format, condition, operands);

    /// <summary>An <see cref="External"/> that is shared only with equal ones of the same <paramref name="moment"/>.</summary>
    public Node ExternalAt(int moment, string type, string format, Node condition, params Node[] operands) =>
        Make(Op.External, type, moment, format, [condition, .. operands]);

    public Node Threw(Node external) => Make(Op.Threw, Node.Boolean, 0, "", external);

    public Node Failure(string message) => Make(Op.Failure, Node.Real, 0, message);

    public Node Add(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Number + b.Number)
        : a.Is(0) ? b
        : b.Is(0) ? a
        : b.Op == Op.Negate ? Subtract(a, b[0])
        : a.Op == Op.Negate ? Subtract(b, a[0])
        : Commutative(Op.Add, Node.Real, a, b);

    public Node Subtract(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Number - b.Number)
        : b.Is(0) ? a
        : a.Is(0) ? Negate(b)
        : b.Op == Op.Negate ? Add(a, b[0])
        : Make(Op.Subtract, Node.Real, 0, "", a, b);

    public Node Multiply(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Number * b.Number)
        : a.Is(0) || b.Is(0) ? Constant(0)
        : a.Is(1) ? b
        : b.Is(1) ? a
        : a.Is(-1) ? Negate(b)
        : b.Is(-1) ? Negate(a)
        : a.Op == Op.Negate ? Negate(Multiply(a[0], b))
        : b.Op == Op.Negate ? Negate(Multiply(a, b[0]))
        : Commutative(Op.Multiply, Node.Real, a, b);

    public Node Divide(Node a, Node b, string site) =>
        a.IsConstant && b.IsConstant ? Constant(a.Number / b.Number)
        : b.Is(1) ? a
        : b.IsConstant && IsPowerOfTwo(b.Number) ? Multiply(a, Constant(1 / b.Number))
        : At(Make(Op.Divide, Node.Real, 0, "", a, b), site);

    public Node Negate(Node a) =>
        a.IsConstant ? Constant(-a.Number) : a.Op == Op.Negate ? a[0] : Make(Op.Negate, Node.Real, 0, "", a);

    public Node Sum(IEnumerable<Node> terms) => terms.Aggregate(Constant(0), Add);

    /// <summary>Calls a primitive. Readers go through <see cref="Functions.Find"/>, which also knows the composites.</summary>
    public Node Call(string name, string site, params Node[] operands) =>
        operands.All(operand => operand.IsConstant) && Functions.Primitive(name).Fold is { } fold
            ? Constant(fold([.. operands.Select(operand => operand.Number)]))
            : At(Make(Op.Call, Node.Real, 0, name, operands), site);

    /// <summary>Chooses between values of one type. Only reals and Booleans may be chosen by the state.</summary>
    public Node Select(Node condition, Node ifTrue, Node ifFalse) =>
        condition.IsConstant ? (condition.Is(1) ? ifTrue : ifFalse)
        : ifTrue == ifFalse ? ifTrue
        : condition.Op == Op.Not ? Select(condition[0], ifFalse, ifTrue)
        : ifTrue.Type == Node.Boolean ? Or(And(condition, ifTrue), And(Not(condition), ifFalse))
        : Make(Op.Select, ifTrue.Type, 0, "", condition, ifTrue, ifFalse);

    public Node Less(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Number < b.Number) : Make(Op.Less, Node.Boolean, 0, "", a, b);

    public Node LessOrEqual(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Number <= b.Number) : Make(Op.LessOrEqual, Node.Boolean, 0, "", a, b);

    /// <summary>Compares two reals.</summary>
    public Node Equal(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Number == b.Number) : Commutative(Op.Equal, Node.Boolean, a, b);

    public Node And(Node a, Node b) => Connective(Op.And, absorbing: false, a, b);

    public Node Or(Node a, Node b) => Connective(Op.Or, absorbing: true, a, b);

    public Node Not(Node a) =>
        a.IsConstant ? Constant(a.Is(0)) : a.Op == Op.Not ? a[0] : Make(Op.Not, Node.Boolean, 0, "", a);

    /// <summary>Copies a graph into this one with its inputs replaced, and returns its outputs.</summary>
    public Node[] Import(ExpressionGraph graph, Func<int, Node> input)
    {
        var copies = new Dictionary<Node, Node>();
        foreach (Node node in graph.Nodes)
        {
            Node copy = node.Op == Op.Input ? input(node.Index) : Rebuild(node, [.. node.Operands.Select(operand => copies[operand])]);
            copy.Name = copy.Name.Length > 0 ? copy.Name : node.Name;
            copies[node] = copy;
        }

        return [.. graph.Outputs.Select(output => copies[output])];
    }

    private static bool IsPowerOfTwo(double value) =>
        (BitConverter.DoubleToInt64Bits(value) & ((1L << 52) - 1)) == 0 && Math.Abs(value) is > 1e-300 and < 1e300;

    // A shared subterm may stand at several places, and any of them may be the one that fails.
    private static Node At(Node node, string site)
    {
        string[] known = node.Site.Split([SiteSeparator], StringSplitOptions.RemoveEmptyEntries);
        string[] added = site.Split([SiteSeparator], StringSplitOptions.RemoveEmptyEntries);
        node.Site = string.Join(SiteSeparator, known.Union(added).Take(MaxSites));
        return node;
    }

    /// <summary>The same operation on other operands.</summary>
    public Node Rebuild(Node node, Node[] x) => node.Op switch
    {
        Op.Add => Add(x[0], x[1]),
        Op.Subtract => Subtract(x[0], x[1]),
        Op.Multiply => Multiply(x[0], x[1]),
        Op.Divide => Divide(x[0], x[1], node.Site),
        Op.Negate => Negate(x[0]),
        Op.Call => Call(node.Text, node.Site, x),
        Op.Select => Select(x[0], x[1], x[2]),
        _ => Make(node.Op, node.Type, node.Number, node.Text, x),
    };

    private Node Connective(Op op, bool absorbing, Node a, Node b) =>
        a.IsConstant ? (a.Is(1) == absorbing ? a : b)
        : b.IsConstant ? (b.Is(1) == absorbing ? b : a)
        : a == b ? a
        : (a.Op == Op.Not && a[0] == b) || (b.Op == Op.Not && b[0] == a) ? Constant(absorbing)
        : Commutative(op, Node.Boolean, a, b);

    private Node Commutative(Op op, string type, Node a, Node b) =>
        nodes.TryGetValue(new Node(-1, op, type, 0, "", [b, a]), out Node? swapped) ? swapped : Make(op, type, 0, "", a, b);

    private Node Make(Op op, string type, double number, string text, params Node[] operands)
    {
        var node = new Node(nodes.Count, op, type, number, text, operands);
        return nodes.TryGetValue(node, out Node? shared) ? shared : nodes[node] = node;
    }

    private sealed class OperationComparer : IEqualityComparer<Node>
    {
        public bool Equals(Node x, Node y) => x.SameOperation(y);

        public int GetHashCode(Node node) =>
            node.Operands.Aggregate((int)node.Op ^ node.Number.GetHashCode() ^ node.Text.GetHashCode(), (hash, operand) => hash * 486187739 + operand.Id);
    }
}
