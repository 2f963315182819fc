using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>
/// Linear combinations z = B·x of the states, with B in reduced row echelon form. A function of z alone is unchanged when
/// each pivot state is replaced by its coordinate and the other states by zero. Fewer variables make much shorter polynomials.
/// </summary>
internal sealed class Coordinates
{
    private readonly List<(int Pivot, double[] Row)> rows = [];
    private readonly int states;

    private Coordinates(int states, IEnumerable<double[]> forms)
    {
        this.states = states;
        foreach (double[] form in forms)
        {
            Include(form);
        }

        if (rows.Count == 0)
        {
            Include(Unit(states, 0));
        }

        rows.Sort((a, b) => a.Pivot.CompareTo(b.Pivot));
    }

    public int Count => rows.Count;

    public IEnumerable<int> Pivots => rows.Select(row => row.Pivot);

    public IEnumerable<double[]> Rows => rows.Select(row => row.Row);

    /// <summary>The states that dynamics change, and those that the changes depend on.</summary>
    public static Coordinates OfDynamics(ExpressionGraph dynamics, bool discrete)
    {
        int states = dynamics.Outputs.Count;
        bool Moves(int state) => dynamics.Outputs[state] is var next && !(discrete ? next.Op == Op.Input && next.Index == state : next.Is(0));
        List<int> moving = [.. Enumerable.Range(0, states).Where(Moves)];
        IEnumerable<int> read = ExpressionGraph.Reachable(moving.Select(state => dynamics.Outputs[state]))
            .Where(node => node.Op == Op.Input).Select(node => node.Index);
        return new Coordinates(states, moving.Union(read).Select(state => Unit(states, state)));
    }

    /// <summary>The combinations through which a measurement sees the state, such as rate + bias for a gyro.</summary>
    public static Coordinates OfMeasurement(ExpressionGraph measurement, int states)
    {
        var forms = new Dictionary<Node, double[]>();
        double[]? Form(Node node) => !node.IsVarying ? new double[states] : forms.TryGetValue(node, out double[]? form) ? form : null;
        var seen = new List<Node>();
        foreach (Node node in measurement.Nodes.Where(node => node.IsVarying))
        {
            double[]? form = node.Op switch
            {
                Op.Input => Unit(states, node.Index),
                Op.Negate => Combine(Form(node[0]), -1, new double[states]),
                Op.Add => Combine(Form(node[1]), 1, Form(node[0])),
                Op.Subtract => Combine(Form(node[1]), -1, Form(node[0])),
                Op.Multiply when node[0].IsConstant => Combine(Form(node[1]), node[0].Number, new double[states]),
                Op.Multiply when node[1].IsConstant => Combine(Form(node[0]), node[1].Number, new double[states]),
                _ => null,
            };
            if (form is null || form.Any(entry => double.IsNaN(entry) || double.IsInfinity(entry)))
            {
                seen.AddRange(node.Operands);
            }
            else
            {
                forms[node] = form;
            }
        }

        return new Coordinates(states, seen.Concat(measurement.Outputs).Distinct().Where(forms.ContainsKey).Select(node => forms[node]));
    }

    /// <summary>Copies a function of the states into a graph whose inputs are the coordinates.</summary>
    public Node[] Import(GraphBuilder graph, ExpressionGraph function)
    {
        Node[] inputs = [.. Enumerable.Repeat(graph.Constant(0), states)];
        for (int i = 0; i < rows.Count; i++)
        {
            inputs[rows[i].Pivot] = graph.Input(i);
        }

        return graph.Import(function, state => inputs[state]);
    }

    private static double[] Unit(int states, int state) => [.. Enumerable.Range(0, states).Select(i => i == state ? 1.0 : 0.0)];

    private static double[]? Combine(double[]? x, double scale, double[]? y) =>
        x is null || y is null ? null : [.. x.Select((entry, i) => scale * entry + y[i])];

    // Only an exact zero counts as dependent. Rounding can add a needless coordinate, but never loses one.
    private void Include(double[] form)
    {
        foreach ((int earlier, double[] row) in rows)
        {
            form = Combine(row, -form[earlier], form)!;
        }

        double largest = form.Max(Math.Abs);
        if (largest == 0)
        {
            return;
        }

        int pivot = Array.FindIndex(form, entry => Math.Abs(entry) == largest);
        double[] added = [.. form.Select(entry => entry == 0 ? 0 : entry / form[pivot])];
        for (int i = 0; i < rows.Count; i++)
        {
            rows[i] = (rows[i].Pivot, Combine(added, -rows[i].Row[pivot], rows[i].Row)!);
        }

        rows.Add((pivot, added));
    }
}
