using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>One reading of an annotated method: binds its parameters, runs its body, and collects its outputs.</summary>
internal sealed class BodyReader(IMethodSymbol method, ReadContext context, bool isOrdered)
{
    private readonly Interpreter run = new(method, context, isOrdered);
    private readonly List<(string Name, IParameterSymbol Parameter, Place Place)> outputs = [];
    private int inputs;

    public ExpressionGraph Read(IOperation body, ParameterSpec[] parameters, bool expectsAllOutputs)
    {
        Value[] arguments = [.. parameters.Zip(method.Parameters, Bind)];
        Value[] unwritten = [.. outputs.Select(output => output.Place.Get())];
        Place? self = method.IsStatic ? null : Self();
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

    // Reading a struct copies it.
    private Place Self()
    {
        INamedTypeSymbol type = method.ContainingType;
        Value Get() => type.IsMutableStruct() ? run.Externals.Refer(type, Externals.This, mayThrow: false) : new Opaque(type, Externals.This);
        return run.Shared(Get, "a field of the model") with { Spelling = () => Externals.This };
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
