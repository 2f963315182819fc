using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Reads the body of an annotated method into a graph, once its parameters have their roles.</summary>
internal sealed class MethodReader(IMethodSymbol method, ReadContext context)
{
    /// <summary>Whether a parameter is a span or an array of doubles.</summary>
    public static bool IsVector(IParameterSymbol parameter) =>
        parameter.RefKind is not (RefKind.Ref or RefKind.Out) && parameter.Type.Element().IsDouble()
        && (parameter.Type.IsSpan() || parameter.Type is IArrayTypeSymbol { Rank: 1 });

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
            _ when !method.ReturnsVoid && !method.ReturnType.IsDouble() =>
                "return a double, or write the results to a Span<double> parameter",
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

        // Most models change nothing outside themselves, and their generated code is shorter for knowing it.
        ParameterSpec[] specs = [.. parameters];
        return Attempt(isOrdered: false) ?? Attempt(isOrdered: true)!;

        ExpressionGraph? Attempt(bool isOrdered)
        {
            try
            {
                return new Interpreter(method, context, isOrdered).Reader.Read(body, specs, expectsAllOutputs);
            }
            catch (OrderNeededException)
            {
                return null;
            }
            catch (InsufficientExecutionStackException)
            {
                throw new ProblemException(method.Locations[0], Rules.TooLarge, "the stack holds");
            }
            catch (Exception exception) when (exception is not (ProblemException or OperationCanceledException))
            {
                throw new ProblemException(Problem.Unexpected(method.Locations[0], method.Name, exception));
            }
        }
    }
}
