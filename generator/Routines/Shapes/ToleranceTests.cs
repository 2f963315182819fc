using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>A rough search for loops to convergence, in a method that could not be analysed.</summary>
internal static class ToleranceTests
{
    public static bool AreIn(IMethodSymbol method, Sources sources)
    {
        var seen = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        bool Has(IMethodSymbol callee) => seen.Add(callee.OriginalDefinition) && sources.Body(callee) is { } body && body.Descendants().Any(operation =>
            operation is ILoopOperation loop ? EndsOnTolerance(loop) : operation is IInvocationOperation call && Has(call.TargetMethod));
        return Has(method);
    }

    private static bool EndsOnTolerance(ILoopOperation loop) =>
        loop.Descendants().Any(step => step is IInvocationOperation { TargetMethod.Name: "Abs", Parent: IBinaryOperation test } && test.OperatorKind.IsComparison())
        && (LoopShapes.MayNotEnd(loop) || loop.Descendants().Any(step => step is IBranchOperation or IReturnOperation));
}
