using DaruffGen.Generator.Derive;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Lowering;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the members for a <c>[Taylor]</c> method: its map, its overload on DA types, and their kernel.</summary>
internal sealed class TaylorEmitter
{
    private readonly TaylorSpec spec;
    private readonly Uniforms uniforms = new(0);
    private readonly List<ParameterSpec> constants;
    private readonly string prefix;
    private readonly string call;
    private readonly string number;

    private TaylorEmitter(TaylorSpec spec)
    {
        this.spec = spec;
        constants = [.. spec.Parameters.Where(parameter => parameter.Role == ParameterRole.Constant)];
        prefix = $"{spec.Name}Taylor{(spec.Overload > 0 ? $"_{spec.Overload}" : "")}";
        Names names = NamesInScope();
        (call, number) = (names.Fresh("expansion"), names.Fresh("TNumber"));
    }

    private int Variables => spec.Parameters.Where(IsInput).Sum(parameter => parameter.Length);

    public static string Emit(TaylorSpec spec) =>
        CodeWriter.File(spec.Type, RoutineCall.Usings([spec.Translation]), null, new TaylorEmitter(spec).Write);

    private static bool IsInput(ParameterSpec parameter) => parameter.Role is ParameterRole.Variable or ParameterRole.Variables;

    private static bool IsOutput(ParameterSpec parameter) => parameter.Role is ParameterRole.Output or ParameterRole.Outputs;

    private static string Quoted(ParameterSpec parameter) => CodeWriter.Literal(parameter.Name.TrimStart('@'));

    // A default value can only stay where every later parameter has one.
    private static string Declare(IEnumerable<(ParameterSpec Parameter, string Type)> list)
    {
        List<(ParameterSpec Parameter, string Type)> parameters = [.. list];
        int required = parameters.FindLastIndex(entry => entry.Parameter.Default is null || entry.Type != entry.Parameter.Type);
        return string.Join(", ", parameters.Select((entry, i) => $"{entry.Type} {entry.Parameter.Name}{(i > required ? $" = {entry.Parameter.Default}" : "")}"));
    }

    private static IEnumerable<(ParameterSpec Parameter, int First)> Numbered(IEnumerable<ParameterSpec> parameters, int first)
    {
        foreach (ParameterSpec parameter in parameters)
        {
            yield return (parameter, first);
            first += parameter.Length;
        }
    }

    private Names NamesInScope() => new(spec.Parameters.Select(parameter => parameter.Name).Concat(spec.Type.TakenNames).Append(spec.Name));

    private void Write(CodeWriter code)
    {
        if (spec.Translation is Unrolled unrolled)
        {
            WriteUnrolled(code, unrolled.Graph);
        }
        else
        {
            WriteMap(code);
            WriteOverload(code);
            new TaylorRoutineEmitter(spec, prefix, NamesInScope()).Write(code);
        }

        AlgebraEmitter.Emit(code, $"{prefix}Algebra", Variables, spec.Order, fused: spec.Translation is Unrolled);
    }

    private void WriteUnrolled(CodeWriter code, ExpressionGraph method)
    {
        var graph = new GraphBuilder();
        Node[] outputs = graph.Import(method, graph.Input);
        string? suspects = Cancellation.Suspects(outputs);
        KernelClass kernel = new KernelClass($"{prefix}Kernel", $"{spec.Name} on polynomials.", Variables, outputs, uniforms)
            .OnPolynomials(graph, suspects is null ? [] : Switches.Of(graph, outputs))
            .Checked(suspects);
        WriteMap(code);
        WriteOverload(code);

        Names names = NamesInScope();
        string u = names.Fresh("u"), modifier = spec.Modifiers.Split(' ').Contains("static") ? "static " : "";
        string parameters = string.Concat(constants.Select(parameter => $", {parameter.Type} {parameter.Name}"));
        code.Gap().Line("// The values that do not depend on the variables.").Open($"private {modifier}void {prefix}Prepare(Sys::Span<double> {u}{parameters})");
        uniforms.WritePrepare(code, u, names);
        code.Close();
        kernel.Write(code);
    }

    private void WriteMap(CodeWriter code)
    {
        string parameters = Declare(spec.Parameters.Where(parameter => !IsOutput(parameter)).Select(parameter => (parameter, parameter.Type)));
        code.Line($"/// <summary>Expands <c>{spec.Name}</c> to order {spec.Order} about the given point.</summary>");
        code.Open($"{spec.Modifiers} global::DaruffGen.TaylorMap {spec.Name}Taylor({parameters})");
        WriteRun(code, $"{prefix}Algebra.Instance", "SetPoint");
        code.Line($"return {call}.ToMap();").Close();
    }

    private void WriteOverload(CodeWriter code)
    {
        string parameters = Declare(spec.Parameters.Select(parameter => (parameter, parameter.Role switch
        {
            ParameterRole.Constant => parameter.Type,
            ParameterRole.Variable => number,
            ParameterRole.Output => $"out {number}",
            _ when parameter.Type.EndsWith("[]", StringComparison.Ordinal) => $"{number}[]",
            _ => $"Sys::{(IsInput(parameter) ? "ReadOnlySpan" : "Span")}<{number}>",
        })));
        string name = (SyntaxFacts.GetKeywordKind(spec.Name) == SyntaxKind.None ? "" : "@") + spec.Name;
        code.Gap().Line($"/// <summary>Evaluates <c>{spec.Name}</c> on the polynomials of any differential algebra.</summary>");
        code.Line($"{spec.Modifiers} {(spec.Returns ? number : "void")} {name}<{number}>({parameters})");
        code.Open($"    where {number} : unmanaged, global::DaruffGen.IDifferentialAlgebra<{number}>");
        WriteRun(code, $"{number}.Algebra", $"SetInputs<{number}>");
        foreach ((ParameterSpec output, int first) in Numbered(spec.Parameters.Where(IsOutput), spec.Returns ? 1 : 0))
        {
            code.Line(output.Role == ParameterRole.Output
                ? $"{output.Name} = {call}.Output<{number}>({first});"
                : $"{call}.GetOutputs<{number}>({first}, {output.Length}, {output.Name}, {Quoted(output)});");
        }

        (spec.Returns ? code.Line($"return {call}.Output<{number}>(0);") : code).Close();
    }

    private void WriteRun(CodeWriter code, string algebra, string setter)
    {
        bool isUnrolled = spec.Translation is Unrolled;
        string kernel = isUnrolled ? $"{prefix}Kernel.Instance" : $"{prefix}Kernel({string.Join(", ", constants.Select(parameter => parameter.Name))})";
        code.Line($"using Daruff::Expansion {call} = new({kernel}, {algebra}, uniforms: {uniforms.Count});");
        foreach ((ParameterSpec input, int first) in Numbered(spec.Parameters.Where(IsInput), 0))
        {
            code.Line($"{call}.{setter}({first}, {input.Length}, {(input.Role == ParameterRole.Variable ? $"[{input.Name}]" : input.Name)}, {Quoted(input)});");
        }

        if (isUnrolled)
        {
            code.Line($"{prefix}Prepare({call}.Uniforms{string.Concat(constants.Select(parameter => $", {parameter.Name}"))});");
        }

        code.Line($"{call}.Run();");
    }
}
