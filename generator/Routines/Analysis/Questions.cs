using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Questions about symbols and operations that all parts of this back end ask.</summary>
internal static class Questions
{
    public static bool IsDeclaredIn(this ISymbol variable, SyntaxNode scope) =>
        variable.Locations.Any(place => place.SourceTree == scope.SyntaxTree && scope.Span.Contains(place.SourceSpan));

    public static bool IsReal(this ITypeSymbol? type) => type?.WithoutNullable().IsDouble() ?? false;

    public static bool IsComparison(this BinaryOperatorKind kind) =>
        kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals or BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual
            or BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual;

    /// <summary>The local or the parameter that an operation names.</summary>
    public static ISymbol? Variable(this IOperation? operation) =>
        (operation as ILocalReferenceOperation)?.Local ?? (ISymbol?)(operation as IParameterReferenceOperation)?.Parameter;

    public static IOperation WithoutConversions(this IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion ? conversion.Operand.WithoutConversions() : operation;

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? next = operation.Parent; next is not null; next = next.Parent)
        {
            yield return next;
        }
    }

    /// <summary>The lambda or local function that an operation stands in, if any.</summary>
    public static IMethodSymbol? Function(this IOperation operation) => operation.Ancestors()
        .Select(outer => (outer as IAnonymousFunctionOperation)?.Symbol ?? (outer as ILocalFunctionOperation)?.Symbol)
        .FirstOrDefault(function => function is not null);

    /// <summary>An override may declare one accessor and inherit the other.</summary>
    public static IMethodSymbol? Accessor(this IPropertySymbol? property, bool sets) =>
        property is null ? null : (sets ? property.SetMethod : property.GetMethod) ?? property.OverriddenProperty.Accessor(sets);

    /// <summary>The method with this call's type arguments put in and, for a static abstract one, its implementation.</summary>
    public static IMethodSymbol Target(this TypeMap types, IMethodSymbol method, ITypeSymbol? constrainedTo)
    {
        method = method.MethodKind == MethodKind.LocalFunction ? method.OriginalDefinition : types.Member(method);
        bool isChosenByType = method.IsStatic && constrainedTo is not null;
        return isChosenByType ? Dispatch.Implementation(method, types.Resolve(constrainedTo!)) ?? method : method;
    }

    /// <summary>The method behind an operator, or null where it is the built-in one, as in generic math on double.</summary>
    public static IMethodSymbol? Operator(this TypeMap types, IMethodSymbol? method, ITypeSymbol? constrainedTo) =>
        method is null || (constrainedTo is null ? method.ContainingType : types.Resolve(constrainedTo)).IsNumber()
            ? null
            : types.Target(method, constrainedTo);

    /// <summary>The file and line of a node, for messages at run time.</summary>
    public static string Site(this SyntaxNode node)
    {
        SyntaxNodeOrToken anchor = node switch
        {
            BinaryExpressionSyntax binary => binary.OperatorToken,
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } => access.Name,
            MethodDeclarationSyntax method => method.Identifier,
            _ => node,
        };
        FileLinePositionSpan span = node.SyntaxTree.GetMappedLineSpan(anchor.Span);
        string file = span.Path.Substring(span.Path.LastIndexOfAny(['/', '\\']) + 1);
        return FormattableString.Invariant($"{file} line {span.StartLinePosition.Line + 1}").TrimStart();
    }

    public static ProblemException Refuse(this IOperation operation, DiagnosticDescriptor rule, params object[] arguments) =>
        new(operation.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } && SpansLines(operation.Syntax)
            ? access.Name.GetLocation()
            : operation.Syntax.GetLocation(), rule, arguments);

    public static ProblemException Unsupported(this IOperation operation, string? what = null) =>
        operation.Refuse(Rules.Unsupported, what ?? Constructs.Describe(operation));

    private static bool SpansLines(SyntaxNode node) =>
        node.GetLocation().GetLineSpan() is var span && span.StartLinePosition.Line != span.EndLinePosition.Line;
}
