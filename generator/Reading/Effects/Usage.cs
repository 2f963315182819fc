using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Tells from the surroundings of a variable whether this use of it may change it.</summary>
internal static class Usage
{
    /// <summary>Whether the variable as a whole may get another value, here or through a reference that is taken here.</summary>
    public static bool IsReplaced(IOperation use) => use.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == use || assignment is ISimpleAssignmentOperation { IsRef: true },
        IIncrementOrDecrementOperation or IAddressOfOperation => true,
        IArgumentOperation { Parameter: { } parameter } =>
            parameter.RefKind is RefKind.Ref or RefKind.Out || (parameter.RefKind != RefKind.None && IsUnsafe(parameter.ContainingType)),
        ITupleOperation or IDeclarationExpressionOperation => IsReplaced(use.Parent),
        IMemberReferenceOperation part => TakesReference(part.Member.ContainingType),
        IInvocationOperation call => TakesReference(call.TargetMethod.ContainingType),
        _ => use.Syntax.Ancestors().FirstOrDefault(outer => !IsTransparent(outer)) is RefExpressionSyntax,
    };

    /// <summary>Whether the variable or, if it is a struct, any part of it may change.</summary>
    public static bool IsChanged(IOperation use) => IsReplaced(use) || (use.Type is { IsValueType: true } type && use.Parent switch
    {
        IPropertyReferenceOperation { Property.GetMethod.IsReadOnly: false } when type.IsMutableStruct() => true,
        IMemberReferenceOperation or IInlineArrayAccessOperation { Type.IsRefLikeType: false } => IsChanged(use.Parent),
        IInvocationOperation call => type.IsMutableStruct() && !call.TargetMethod.IsReadOnly,
        IInlineArrayAccessOperation or IImplicitIndexerReferenceOperation or IConditionalAccessOperation => type.IsMutableStruct(),
        IConversionOperation conversion =>
            type.IsMutableStruct() && (conversion.Type.IsSpan() || conversion.Parent is IForEachLoopOperation),
        _ => false,
    });

    /// <summary>Whether this use neither changes an array, nor lets anyone else reach it.</summary>
    public static bool IsOnlyRead(IOperation use)
    {
        if (use.Type is not IArrayTypeSymbol array)
        {
            return !IsChanged(use);
        }

        bool isFlat = array.ElementType is not IArrayTypeSymbol;
        return use.Parent switch
        {
            IArrayElementReferenceOperation element => IsOnlyRead(element),
            IPropertyReferenceOperation property => IsOfArray(property.Property) && property.Type!.IsValueType,
            IInvocationOperation call => IsOfArray(call.TargetMethod) && call.TargetMethod.Name == "GetLength",
            IConversionOperation { Type: { } view } when view.IsSpan() => isFlat && view.Name == "ReadOnlySpan",
            IConversionOperation { Parent: IForEachLoopOperation, OperatorMethod: null } or IForEachLoopOperation or ISpreadOperation =>
                isFlat,
            _ => false,
        };
    }

    private static bool IsOfArray(ISymbol member) => member.ContainingType.SpecialType == SpecialType.System_Array;

    private static bool IsUnsafe(INamedTypeSymbol? type) => type?.Name is "Unsafe" or "MemoryMarshal";

    private static bool IsTransparent(SyntaxNode syntax) =>
        syntax.Kind() is SyntaxKind.ParenthesizedExpression or SyntaxKind.SuppressNullableWarningExpression or SyntaxKind.CheckedExpression;

    // Only its syntax tells whether an extension block takes its receiver by reference.
    private static bool TakesReference(INamedTypeSymbol? type) =>
        type is not null && type.IsExtensionBlock() && (type.OriginalDefinition.DeclaringSyntaxReferences is not [var declaration]
            || declaration.GetSyntax().ChildNodes().OfType<ParameterListSyntax>()
                .Any(list => list.Parameters.Any(receiver => receiver.Modifiers.Any(SyntaxKind.RefKeyword))));
}
