using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Lowering;

namespace DaruffGen.Generator.Emit;

/// <summary>One kernel class: the same graph written for each number type that is added.</summary>
internal sealed class KernelClass(string name, string summary, int inputs, IReadOnlyList<Node?> outputs, Uniforms uniforms)
{
    private readonly List<(NumberSyntax Syntax, KernelBody Body)> numbers = [];
    private KernelBody? polynomials;
    private int slots;
    private (string Suspects, int FlowCoordinates)? singular;
    private (string Method, string Algebra, Arguments Arguments)? linearizes;

    public KernelClass OnNumbers(params NumberSyntax[] types)
    {
        numbers.AddRange(types.Select(syntax => (syntax, NumberKernel.Build(outputs, syntax, uniforms))));
        return this;
    }

    public KernelClass OnPolynomials(GraphBuilder graph, IReadOnlyList<Node> switches)
    {
        (List<Instruction> instructions, slots) = PolynomialLowering.Lower(graph, inputs, [.. outputs.OfType<Node>()], switches, uniforms.Faults);
        polynomials = PolynomialKernel.Build(instructions, uniforms);
        return this;
    }

    /// <summary>Has the runtime check the expansion for cancellation, if there are <see cref="Cancellation.Suspects"/>.</summary>
    public KernelClass Checked(string? suspects, int flowCoordinates = 0)
    {
        singular = suspects is null ? null : (suspects, flowCoordinates);
        return this;
    }

    /// <summary>Has the runtime replace a Jacobian beside a singular point by the expansion of a checked kernel.</summary>
    public KernelClass CheckedAgainst(string method, string algebra, Arguments arguments)
    {
        linearizes = (method, algebra, arguments);
        return this;
    }

    /// <summary>Writes the class. Call it after the prepare method, which may add faults.</summary>
    public void Write(CodeWriter code)
    {
        List<Node> nodes = [.. ExpressionGraph.Reachable(outputs.OfType<Node>()).Where(node => node.IsVarying && node.Op != Op.Input)];
        int products = nodes.Count(node => node.Op == Op.Multiply && node[0].IsVarying && node[1].IsVarying);
        int temporaries = numbers.Select(entry => entry.Body).Append(polynomials).Max(body => body?.Temporaries ?? 0);
        code.Gap().Line($"// {summary}\n// {nodes.Count} operations, {products} of them products of two variable values.");
        code.Open($"private sealed class {name}() : {Base(temporaries)}");
        code.Line($"public static readonly {name} Instance = new();");
        string expand = singular is null ? "Expand" : "ExpandAsWritten";
        polynomials?.Write(code, expand, "Sys::ReadOnlySpan<double> u, in Daruff::Workspace w, Sys::Span<double> t", "u, in w, t", null);
        foreach ((NumberSyntax syntax, KernelBody body) in numbers)
        {
            // Slicing to known lengths lets the JIT drop the bounds checks.
            body.Write(
                code,
                linearizes is null ? "Evaluate" : "EvaluateAsWritten",
                $"Sys::ReadOnlySpan<double> u, Sys::ReadOnlySpan<{syntax.Type}> x, Sys::Span<{syntax.Type}> y, Sys::Span<{syntax.Type}> t",
                "u, x, y, t",
                $"u = u.Slice(0, {uniforms.Count}); x = x.Slice(0, {inputs}); y = y.Slice(0, {outputs.Count}); t = t.Slice(0, {body.Temporaries});");
        }

        code.Close();
    }

    private string Base(int temporaries)
    {
        if (linearizes is var (method, algebra, arguments))
        {
            string counts = $"singular: {arguments.Singular.Count}, entire: {arguments.Entire.Count}, switches: {arguments.Branches.Count}";
            return $"Daruff::SingularLinearization({method}.Instance, {algebra}.Instance, temporaries: {temporaries}, {counts})";
        }

        string faults = string.Concat(uniforms.Faults.Messages.Select(message => $"\n    {CodeWriter.Literal(message)},"));
        string shape = $"inputs: {inputs}, outputs: {outputs.Count}, temporaries: {temporaries}, slots: {slots}, faults: [{faults}]";
        return singular is var (suspects, coordinates)
            ? $"Daruff::SingularKernel({shape},\n    suspects: {CodeWriter.Literal(suspects)}, flowCoordinates: {coordinates})"
            : $"Daruff::Kernel({shape})";
    }
}
