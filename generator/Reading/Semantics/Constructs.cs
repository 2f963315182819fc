using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Puts pieces of the user's code into words for messages.</summary>
internal static class Constructs
{
    public static string Describe(IOperation operation) => operation switch
    {
        IInvalidOperation => "code that has a compiler error or needs generated members",
        IBranchOperation or ILabeledOperation => "goto or a label",
        IReturnOperation => "yield",
        _ when operation.Kind.ToString().StartsWith("Dynamic", StringComparison.Ordinal) => "dynamic",
        _ => "this " + Regex.Replace(operation.Syntax.Kind().ToString(), "(?<=[a-z])(?=[A-Z])", " ").ToLowerInvariant(),
    };

    /// <summary>The type of a thrown exception and the texts that it is given, as far as the source shows them.</summary>
    public static string DescribeThrow(IOperation? exception)
    {
        while (exception is IConversionOperation conversion)
        {
            exception = conversion.Operand;
        }

        IEnumerable<IArgumentOperation> arguments = (exception as IObjectCreationOperation)?.Arguments ?? [];
        string[] texts = [.. arguments.Select(argument => Text(argument.Value)).OfType<string>()];
        return $"the model throws {exception?.Type?.Name ?? "an exception"}{(texts.Length > 0 ? $" ({string.Join(", ", texts)})" : "")}";
    }

    private static string? Text(IOperation operation) => operation switch
    {
        { ConstantValue.Value: string text } => text,
        IInterpolatedStringOperation pieces => string.Concat(pieces.Parts.Select(Text)),
        IInterpolatedStringTextOperation piece => Text(piece.Text),
        IInterpolatedStringContentOperation hole => hole.Syntax.ToString(),
        _ => null,
    };
}
