using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Calls of <c>[Conditional]</c> methods.</summary>
internal static class Conditionals
{
    /// <summary>Whether the call is made. Those of .NET, such as Debug.Assert, give a model no value and count as dropped.</summary>
    public static bool IsCompiledIn(IInvocationOperation call, Sources sources)
    {
        SyntaxTree tree = call.Syntax.SyntaxTree;
        HashSet<string> defined = [.. tree.Options.PreprocessorSymbolNames];
        foreach (SyntaxNode? directive in tree.GetRoot().GetLeadingTrivia().Select(trivia => trivia.GetStructure()))
        {
            _ = directive is DefineDirectiveTriviaSyntax { IsActive: true } on ? defined.Add(on.Name.ValueText)
                : directive is UndefDirectiveTriviaSyntax { IsActive: true } off && defined.Remove(off.Name.ValueText);
        }

        return sources.Has(call.TargetMethod) && call.TargetMethod.GetAttributes().Any(attribute =>
            attribute is { AttributeClass.Name: "ConditionalAttribute", ConstructorArguments: [{ Value: string name }] } && defined.Contains(name));
    }
}
