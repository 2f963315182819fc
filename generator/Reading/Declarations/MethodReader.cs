using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads the body of an annotated method into a graph, once its parameters have their roles.</summary>
internal sealed class MethodReader(IMethodSymbol method, ReadContext context)
{
    private readonly Interpreter run = new(method, context);
    private readonly List<(string Name, IParameterSymbol Parameter, Place Place)> outputs = [];
    private int inputs;

    /// <summary>Whether a parameter is a span or an array of doubles.</summary>
    public static bool IsVector(IParameterSymbol parameter) =>
        parameter.RefKind is not (RefKind.Ref or RefKind.Out) && parameter.Type.Element().IsDouble() && (parameter.Type.IsSpan() || parameter.Type is IArrayTypeSymbol { Rank: 1 });

    public static bool IsReadOnlyVector(IParameterSymbol parameter) => IsVector(parameter) && parameter.Type.Name == "ReadOnlySpan";

    public static ProblemException Refuse(IMethodSymbol method, string attribute, string advice, ISymbol? at = null) =>
        new((at ?? method).Locations[0], Rules.Signature, method.Name, attribute, advice);

    public static void RequireOrdinary(IMethodSymbol method, string attribute)
    {
        string? advice = method switch
        {
            { MethodKind: not MethodKind.Ordinary } => "make it an ordinary method of a partial type",
            { IsGenericMethod: true } => "remove its type parameters, or call it from a method on double that has the attribute",
            { RefKind: not RefKind.None } => "return the result by value",
            { IsAsync: true } => "remove 'async'",
            _ when !method.ReturnsVoid && !method.ReturnType.IsDouble() => "return a double, or write the results to a Span<double> parameter",
            _ => null,
        };
        if (advice is not null)
        {
            throw Refuse(method, attribute, advice);
        }
    }

    /// <param name="parameters">For each constant, its name is the C# that gives it.</param>
    /// <param name="expectsAllOutputs">Whether an output that is never written deserves a warning.</param>
    public ExpressionGraph Read(string attribute, IEnumerable<ParameterSpec> parameters, bool expectsAllOutputs)
    {
        IOperation body = context.Sources.Body(method) ?? throw Refuse(method, attribute, "give it a body");
        if (method.CanBeOverridden())
        {
            throw Refuse(method, attribute, "an override would be ignored, so make it not virtual, or seal it");
        }

        Value[] arguments = [.. parameters.Zip(method.Parameters, Bind)];
        Value[] unwritten = [.. outputs.Select(output => output.Place.Get())];
        Place? self = method.IsStatic ? null : run.Shared(() => new Opaque(method.ContainingType, Externals.This), "a field of the model");
        Value result;
        try
        {
            result = run.Calls.Inline(method, body, self, arguments, null);
        }
        catch (PathEndedException)
        {
            throw new ProblemException(method.Locations[0], Rules.AlwaysFails, "every path through the method throws");
        }

        if (expectsAllOutputs && outputs.Where((output, i) => ReferenceEquals(output.Place.Get(), unwritten[i])).FirstOrDefault() is { Parameter: not null } missed)
        {
            context.Problems.Add(Problem.At(missed.Parameter.Locations[0], Rules.UnwrittenOutput, missed.Name));
        }

        Node[] nodes = [.. method.ReturnsVoid ? [] : new[] { run.NodeOf(result) }, .. outputs.Select(output => run.NodeOf(output.Place.Get()))];
        return new ExpressionGraph(run.Failures.Guard(nodes));
    }

    private Value Bind(ParameterSpec spec, IParameterSymbol parameter)
    {
        switch (spec.Role)
        {
            case ParameterRole.Variable:
                return Input(parameter.Name);
            case ParameterRole.Variables:
                return run.Sequences.Of(run.Double, [.. Enumerable.Range(0, spec.Length).Select(i => Input(FormattableString.Invariant($"{parameter.Name}{i}")))]);
            case ParameterRole.Output:
                outputs.Add((parameter.Name, parameter, run.Store.Temporary(run.Real(0))));
                return new Reference(outputs[outputs.Count - 1].Place);
            case ParameterRole.Outputs:
                Sequence vector = run.Sequences.Create(run.Double, [spec.Length], _ => run.Real(0));
                outputs.AddRange(Enumerable.Range(0, spec.Length).Select(i => (FormattableString.Invariant($"{parameter.Name}[{i}]"), parameter, vector[i])));
                return vector;
            case ParameterRole.Constants:
                return run.Sequences.Of(run.Double, [.. Enumerable.Range(0, spec.Length).Select(i => Element(spec.Name, i))]);
            default:
                return run.Externals.Refer(parameter.Type, spec.Name, mayThrow: false);
        }
    }

    private Value Element(string span, int index) => run.Externals.Refer(run.Double, FormattableString.Invariant($"{span}[{index}]"), mayThrow: false);

    private Value Input(string name) => NameHints.Give(run.Real(run.Graph.Input(inputs++)), name);
}
