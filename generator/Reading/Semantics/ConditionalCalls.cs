using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Decides which calls of <c>[Conditional]</c> methods count.</summary>
internal static class ConditionalCalls
{
    /// <summary>Whether the compiler drops the call, or it is a <c>Debug.Assert</c> or the like, which gives the model no value.</summary>
    public static bool IsIgnored(IInvocationOperation call)
    {
        if (!call.TargetMethod.IsConditional)
        {
            return false;
        }

        bool isDiagnostic = call.TargetMethod.ContainingNamespace.Path().StartsWith("System.Diagnostics", StringComparison.Ordinal);
        bool assigns = call.Descendants().Any(part => IsVariable(part) && Usage.IsReplaced(part));
        return (isDiagnostic && !assigns) || !Defined(call.Syntax.SyntaxTree).Overlaps(Conditions(call.TargetMethod));
    }

    private static bool IsVariable(IOperation part) => part is ILocalReferenceOperation { IsDeclaration: false }
        or IParameterReferenceOperation or IMemberReferenceOperation or IArrayElementReferenceOperation;

    private static IEnumerable<string> Conditions(IMethodSymbol? method) => method is null ? [] : method.GetAttributes()
        .Where(attribute => attribute.AttributeClass?.Name == "ConditionalAttribute")
        .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value)
        .OfType<string>()
        .Concat(Conditions(method.OverriddenMethod));

    // A file can define and undefine symbols, but only before its first token.
    private static HashSet<string> Defined(SyntaxTree tree)
    {
        HashSet<string> symbols = [.. tree.Options.PreprocessorSymbolNames];
        foreach (SyntaxTrivia trivia in tree.GetRoot().GetLeadingTrivia())
        {
            switch (trivia.GetStructure())
            {
                case DefineDirectiveTriviaSyntax { IsActive: true } define:
                    symbols.Add(define.Name.ValueText);
                    break;
                case UndefDirectiveTriviaSyntax { IsActive: true } undefine:
                    symbols.Remove(undefine.Name.ValueText);
                    break;
            }
        }

        return symbols;
    }
}
