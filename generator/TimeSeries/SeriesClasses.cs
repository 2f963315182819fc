using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.TimeSeries;

/// <summary>The classes with which the runtime integrates dynamics by Taylor's method.</summary>
internal sealed class SeriesClasses
{
    // Larger dynamics would add much to the build, and outgrow the processor's first cache.
    private const int MaxOperations = 200, MaxConvolutions = 48;

    private static readonly NumberSyntax[] Vectors = [NumberSyntax.Native, NumberSyntax.Wide];

    private readonly string prefix;
    private readonly SeriesPlan plan;
    private readonly int rateCost;
    private readonly KernelClass start;
    private readonly KernelClass slopes;

    private SeriesClasses(string prefix, GraphBuilder graph, Node[] rates, SeriesPlan plan, int rateCost, Uniforms uniforms)
    {
        this.prefix = prefix;
        this.plan = plan;
        this.rateCost = rateCost;

        Node[] sizes = [.. plan.Divisors.Select(divisor => divisor.Size)];
        const string Summary = "The start of a series in time: the rates, the factors f of its recurrence, and its divisors.";
        start = new KernelClass($"{prefix}SeriesStart", Summary, rates.Length, [.. rates, .. plan.Factors, .. sizes], uniforms);
        start.OnNumbers([NumberSyntax.Scalar, .. Vectors]);

        const string SlopeSummary = "The same along a direction, the second half of x. Slopes follow the rates, and the factors.";
        Node[] WithSlopes(IReadOnlyList<Node> values) => [.. values, .. Tangents.Of(graph, values, rates.Length)];
        Node[] outputs = [.. WithSlopes(rates), .. WithSlopes(plan.Factors), .. sizes];
        slopes = new KernelClass($"{prefix}SeriesSlopes", SlopeSummary, 2 * rates.Length, outputs, uniforms).OnNumbers(Vectors);
    }

    /// <summary>Its line in the initialiser of the equations.</summary>
    public string Property => $"Recurrence = {prefix}Recurrence.Instance";

    /// <summary>The classes for continuous dynamics that do not cancel, or null unless they are small and analytic.</summary>
    public static SeriesClasses? Of(string prefix, GraphBuilder graph, Node[] rates, Uniforms uniforms)
    {
        Node time = graph.Input(rates.Length);
        Node[] promoted = Clock.Promote(graph, rates, time);
        List<Node> operations = [.. ExpressionGraph.Reachable(promoted).Where(node => node.IsVarying)];
        if (operations.Count > MaxOperations || Clock.Hidden(promoted).Count > 0 || !IsAnalytic(graph, promoted))
        {
            return null;
        }

        // The time is one more state, whose rate is 1.
        Node[] expanded = HalfPowers.Expand(graph, operations.Contains(time) ? [.. promoted, graph.Constant(1)] : promoted);
        Node[] divisors = HalfPowers.Expand(graph, WatchedDivisors.Of(graph, promoted));
        return Recurrences.Derive(graph, expanded, divisors) is { Convolutions.Count: <= MaxConvolutions } plan
            ? new SeriesClasses(prefix, graph, expanded, plan, operations.Sum(Cost), uniforms)
            : null;
    }

    public void Write(CodeWriter code)
    {
        start.Write(code);
        slopes.Write(code);
        code.Gap().Line("// The series in time, order by order.");
        code.Line("// A variable a_b is the sum of a[j]·b[k − j] for 0 < j < k, or half of it for a square.");
        code.Line($"// {plan.Convolutions.Count} such convolutions and {plan.SummandCount} other operations.");
        IEnumerable<int> columns = plan.Divisors.Select(divisor => plan.Stored.ToList().IndexOf(divisor.Signal));
        code.Open($"""
            private sealed class {prefix}Recurrence() : Daruff::Recurrence(
                {prefix}SeriesStart.Instance, {prefix}SeriesSlopes.Instance,
                signals: {plan.Stored.Count}, products: {plan.Products}, summands: {plan.SummandCount}, rateCost: {rateCost},
                divisors: [{string.Join(", ", columns)}])
            """);
        code.Line($"public static readonly {prefix}Recurrence Instance = new();");
        var names = new SeriesNames(plan);
        new OrderWriter(code, plan, names, NumberSyntax.Scalar, dual: false).Write();
        foreach (NumberSyntax syntax in Vectors)
        {
            new OrderWriter(code, plan, names, syntax, dual: false).Write();
            new OrderWriter(code, plan, names, syntax, dual: true).Write();
        }

        names.WriteStructs(code);
        code.Close();
    }

    private static bool IsAnalytic(GraphBuilder graph, Node[] rates) =>
        Switches.Of(graph, rates).Count == 0 && Cancellation.Suspects(rates) is null;

    // Roughly, in multiplications of vectors.
    private static int Cost(Node node) => node switch
    {
        { Op: Op.Input } => 0,
        { Op: Op.Divide } or { Op: Op.Call, Text: "Sqrt" } => 8,
        { Op: Op.Call } => Functions.Primitive(node.Text).Vector is null ? 150 : 40,
        _ => 1,
    };
}
