using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>One reading of an annotated method: binds its parameters, runs its body, and collects its outputs.</summary>
internal sealed class BodyReader(
    IMethodSymbol method, List<Problem> warnings, GraphBuilder graph, Store store, Basics basics, Failures failures, Externals externals,
    LocalArrays arrays, Inliner inliner)
{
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
            result = inliner.Inline(method, body, self, arguments, null);
        }
        catch (PathEndedException)
        {
            throw new ProblemException(method.Locations[0], Rules.AlwaysFails, "every path through the method throws");
        }

        var missed = outputs.Where((output, i) => ReferenceEquals(output.Place.Get(), unwritten[i])).FirstOrDefault();
        if (expectsAllOutputs && missed.Parameter is not null)
        {
            warnings.Add(Problem.At(missed.Parameter.Locations[0], Rules.UnwrittenOutput, missed.Name));
        }

        Node[] returned = method.ReturnsVoid ? [] : [basics.NodeOf(result)];
        Node[] nodes = [.. returned, .. outputs.Select(output => basics.NodeOf(output.Place.Get()))];
        return new ExpressionGraph(failures.Guard(nodes));
    }

    // Reading a struct copies it.
    private Place Self()
    {
        INamedTypeSymbol type = method.ContainingType;
        var self = Code.Text(Opaque.This);
        Value Get() => type.IsMutableStruct() ? externals.Refer(type, self, mayThrow: false) : new Opaque(type, self);
        return basics.Shared(Get, "a field of the model") with { Spelling = () => self };
    }

    private Value Bind(ParameterSpec spec, IParameterSymbol parameter)
    {
        switch (spec.Role)
        {
            case ParameterRole.Variable:
                return Input(parameter.Name);
            case ParameterRole.Variables:
                Value Numbered(int i) => Input(FormattableString.Invariant($"{parameter.Name}{i}"));
                return arrays.Of(basics.Double, [.. Enumerable.Range(0, spec.Length).Select(Numbered)]);
            case ParameterRole.Output:
                outputs.Add((parameter.Name, parameter, store.Temporary(basics.Real(0))));
                return new Reference(outputs[outputs.Count - 1].Place);
            case ParameterRole.Outputs:
                Sequence vector = arrays.Create(basics.Double, [spec.Length], _ => basics.Real(0));
                string Name(int i) => FormattableString.Invariant($"{parameter.Name}[{i}]");
                outputs.AddRange(Enumerable.Range(0, spec.Length).Select(i => (Name(i), parameter, vector[i])));
                return vector;
            case ParameterRole.Constants:
                return arrays.Of(basics.Double, [.. Enumerable.Range(0, spec.Length).Select(i => Element(spec.Name, i))]);
            default:
                return externals.Refer(parameter.Type, Code.Text(spec.Name), mayThrow: false);
        }
    }

    private Value Element(string span, int index) => externals.Refer(basics.Double, $"{span}[{index}]", mayThrow: false);

    private Value Input(string name) => NameHints.Give(basics.Real(graph.Input(inputs++)), name);
}
