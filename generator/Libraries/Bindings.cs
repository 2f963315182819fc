using System.Globalization;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Libraries;

/// <summary>
/// Tells whether code means the same in two compilations. A unit is a body or an initializer, and its fingerprint is a hash
/// of every member, type and constant that the compiler found in it.
/// </summary>
internal static class Bindings
{
    /// <summary>The fingerprint of a unit that does not compile.</summary>
    public const ulong Broken = 0;

    private static readonly SymbolDisplayFormat Exact = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters,
        memberOptions: SymbolDisplayMemberOptions.IncludeContainingType | SymbolDisplayMemberOptions.IncludeParameters
            | SymbolDisplayMemberOptions.IncludeType | SymbolDisplayMemberOptions.IncludeExplicitInterface,
        parameterOptions: SymbolDisplayParameterOptions.IncludeType | SymbolDisplayParameterOptions.IncludeParamsRefOut,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes | SymbolDisplayMiscellaneousOptions.ExpandValueTuple);

    /// <summary>A name that is the same for a symbol from source and from metadata.</summary>
    public static string Signature(ISymbol symbol) => symbol.ToDisplayString(Exact);

    /// <summary>The units in a node, in the order of the text.</summary>
    public static IEnumerable<SyntaxNode> Units(SyntaxNode root) => root.DescendantNodesAndSelf(node => !IsUnit(node)).Where(IsUnit);

    /// <summary>The unit that holds a node. The declaration of a type stands for its primary constructor.</summary>
    public static SyntaxNode? UnitOf(SyntaxNode node) => node is TypeDeclarationSyntax type
        ? type.BaseList?.Types.FirstOrDefault() as PrimaryConstructorBaseTypeSyntax
        : node.AncestorsAndSelf().FirstOrDefault(IsUnit);

    public static ulong Fingerprint(SemanticModel model, SyntaxNode unit, CancellationToken cancellation)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (IOperation operation in model.GetOperation(unit, cancellation).DescendantsAndSelf())
        {
            if (operation is IInvalidOperation || operation.Type is { TypeKind: TypeKind.Error })
            {
                return Broken;
            }

            foreach (char letter in Facts(operation).SelectMany(fact => fact + ";"))
            {
                hash = unchecked((hash ^ letter) * 0x100000001B3);
            }
        }

        return hash;
    }

    /// <summary>The members that an operation uses, also those that its text does not name.</summary>
    public static IEnumerable<ISymbol> Members(IOperation operation)
    {
        ISymbol?[] members = operation switch
        {
            IInvocationOperation call => [call.TargetMethod],
            IMemberReferenceOperation reference => [reference.Member],
            IObjectCreationOperation creation => [creation.Constructor],
            IConversionOperation conversion => [conversion.OperatorMethod],
            IBinaryOperation binary => [binary.OperatorMethod],
            IUnaryOperation unary => [unary.OperatorMethod],
            IIncrementOrDecrementOperation step => [step.OperatorMethod],
            ICompoundAssignmentOperation both => [both.OperatorMethod, both.InConversion.MethodSymbol, both.OutConversion.MethodSymbol],
            ICollectionExpressionOperation collection => [collection.ConstructMethod],
            IRecursivePatternOperation pattern => [pattern.DeconstructSymbol],
            _ => [],
        };
        return members.OfType<ISymbol>();
    }

    private static bool IsUnit(SyntaxNode node) => node switch
    {
        BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or PrimaryConstructorBaseTypeSyntax => true,
        ArrowExpressionClauseSyntax => node.Parent is BasePropertyDeclarationSyntax,
        EqualsValueClauseSyntax => node.Parent is PropertyDeclarationSyntax || node.Parent?.Parent?.Parent is BaseFieldDeclarationSyntax,
        _ => false,
    };

    private static IEnumerable<string> Facts(IOperation operation)
    {
        foreach (ISymbol member in Members(operation))
        {
            yield return member is IMethodSymbol { IsConditional: true } ? $"conditional {Signature(member)}" : Signature(member);
        }

        if (operation.Type is { } type)
        {
            yield return Signature(type);
        }

        if (operation.ConstantValue.HasValue && !IsCallerText(operation))
        {
            yield return operation.ConstantValue.Value switch
            {
                // The runtimes that host the compiler print reals differently.
                double real => Bits(real),
                float real => Bits(real),
                var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
            };
        }
    }

    private static string Bits(double real) => BitConverter.DoubleToInt64Bits(real).ToString(CultureInfo.InvariantCulture);

    // Stored source has neither its folders nor its comments.
    private static bool IsCallerText(IOperation operation) =>
        operation.Parent is IArgumentOperation { ArgumentKind: ArgumentKind.DefaultValue, Parameter: { } parameter }
        && (parameter.Attribute("System.Runtime.CompilerServices.CallerFilePathAttribute")
            ?? parameter.Attribute("System.Runtime.CompilerServices.CallerArgumentExpressionAttribute")) is not null;
}
