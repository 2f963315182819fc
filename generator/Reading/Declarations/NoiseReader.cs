using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads a <c>[ProcessNoise]</c> method, which is called rather than translated.</summary>
internal sealed class NoiseReader(IMethodSymbol method, int states, bool isDiscrete, ReadContext context)
{
    private const string MatrixType = "DaruffGen.NoiseMatrix";

    public NoiseSpec Read()
    {
        MethodReader.RequireOrdinary(method, ModelReader.ProcessNoise);
        (IParameterSymbol? state, IParameterSymbol matrix) = StateAndMatrix();
        string noise = IsMatrix(matrix) ? FormattableString.Invariant($"new global::{MatrixType}(noise, {states})") : "noise";
        List<string> arguments = [];
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            arguments.Add(parameter.Is(state) ? "state" : parameter.Is(matrix) ? noise : Clock(parameter, arguments));
        }

        IOperation? body = context.Sources.Body(method);
        if (IsMatrix(matrix))
        {
            foreach (IOperation use in Uses(body, matrix))
            {
                CheckConstants(use.Parent);
            }
        }

        string target = method.IsStatic ? method.ContainingType.FullName() : Externals.This;
        bool usesState = state is not null && (method.CanBeOverridden() || body is null || Uses(body, state).Any());
        string call = $"{target}.{method.EscapedName()}({string.Join(", ", arguments)})";
        return new NoiseSpec(call, arguments.Contains(ModelSpec.Time), usesState);
    }

    private static bool IsMatrix(IParameterSymbol parameter) => parameter.Type.Path() == MatrixType;

    private static bool IsFlat(IParameterSymbol parameter) => parameter.Type.IsSpan() && !MethodReader.IsReadOnlyVector(parameter);

    private static IEnumerable<IOperation> Uses(IOperation? body, IParameterSymbol parameter) =>
        body?.Descendants().OfType<IParameterReferenceOperation>().Where(use => use.Parameter.Ordinal == parameter.Ordinal) ?? [];

    private (IParameterSymbol? State, IParameterSymbol Matrix) StateAndMatrix()
    {
        bool isPlain = method.ReturnsVoid && method.Parameters.All(parameter => parameter.RefKind == RefKind.None);
        return method.Parameters.Where(parameter => MethodReader.IsVector(parameter) || IsMatrix(parameter)).ToList() switch
        {
            [var matrix] when isPlain && IsMatrix(matrix) => (null, matrix),
            [var state, var matrix] when isPlain && MethodReader.IsReadOnlyVector(state) && (IsMatrix(matrix) || IsFlat(matrix)) =>
                (state, matrix),
            _ => throw MethodReader.Refuse(
                method,
                ModelReader.ProcessNoise,
                $"declare it as 'void {method.Name}(NoiseMatrix q)' or 'void {method.Name}(ReadOnlySpan<double> x, NoiseMatrix q)'"),
        };
    }

    private string Clock(IParameterSymbol parameter, List<string> given) =>
        Clocks.Of(parameter, isDiscrete) is { } clock && !given.Contains(clock)
            ? clock
            : throw MethodReader.Refuse(method, ModelReader.ProcessNoise, Clocks.Advice(parameter, isDiscrete), parameter);

    private void CheckConstants(IOperation? access)
    {
        IEnumerable<IArgumentOperation> indices = access switch
        {
            IPropertyReferenceOperation entry => entry.Arguments,
            IInvocationOperation { TargetMethod.Name: "SetSigma" } call => call.Arguments.Where(given => given.Parameter?.Ordinal == 0),
            _ => [],
        };
        foreach (IArgumentOperation index in indices)
        {
            if (index.Value.ConstantValue.Value is int number && (number < 0 || number >= states))
            {
                context.Problems.Add(Problem.At(index.Syntax.GetLocation(), Rules.NoiseIndex, number, states - 1));
            }
        }
    }
}
