using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Finds the operations of members that are declared in this compilation.</summary>
internal sealed class Sources(Compilation compilation, CancellationToken cancellation)
{
    // A semantic model keeps what it has bound, so sharing it binds a helper once, however many models call it.
    private static readonly ConditionalWeakTable<Compilation, ConcurrentDictionary<SyntaxTree, SemanticModel>> Models = new();

    private readonly Dictionary<ISymbol, IOperation?> bodies = new(SymbolEqualityComparer.Default);

    /// <summary>The symbol whose parameters the body refers to.</summary>
    public static IMethodSymbol Definition(IMethodSymbol method) => method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    /// <summary>An editor also has the syntax of other projects, but a build does not, and the two must agree.</summary>
    public bool Has(ISymbol symbol) => symbol.ContainingAssembly.Is(compilation.Assembly);

    public IEnumerable<SyntaxNode> Declarations(ISymbol symbol) =>
        Has(symbol) ? symbol.OriginalDefinition.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation)) : [];

    public SemanticModel Model(SyntaxNode node) => Models.GetOrCreateValue(compilation).GetOrAdd(node.SyntaxTree, tree => compilation.GetSemanticModel(tree));

    public IOperation? Operation(SyntaxNode node) => Model(node).GetOperation(node, cancellation);

    /// <summary>The body of a method, or for a constructor its initializer and body. Null if nobody wrote one here.</summary>
    public IOperation? Body(IMethodSymbol method)
    {
        IMethodSymbol definition = Definition(method);
        if (!bodies.TryGetValue(definition, out IOperation? body))
        {
            SyntaxNode? declaration = definition.IsImplicitlyDeclared && definition.AssociatedSymbol is null ? null : Declarations(definition).FirstOrDefault();
            bodies[definition] = body = (declaration is null or ParameterSyntax ? null : Operation(declaration)) switch
            {
                IConstructorBodyOperation constructor => constructor,
                IMethodBodyOperation member => member.BlockBody ?? member.ExpressionBody,
                ILocalFunctionOperation local => local.Body,
                var other => other as IBlockOperation,
            };
        }

        return body;
    }

    /// <summary>The initial value that a field or an automatic property is declared with.</summary>
    public IOperation? Initializer(ISymbol member) => Declarations(member.Declared()).FirstOrDefault() switch
    {
        VariableDeclaratorSyntax { Initializer: { } clause } => (Operation(clause) as ISymbolInitializerOperation)?.Value,
        PropertyDeclarationSyntax { Initializer: { } clause } => (Operation(clause) as ISymbolInitializerOperation)?.Value,
        _ => null,
    };

    /// <summary>Each place in its own type where a field or property is named.</summary>
    public IEnumerable<IOperation> Uses(ISymbol member) =>
        from declaration in Declarations(member.ContainingType)
        from name in declaration.DescendantNodes().OfType<IdentifierNameSyntax>()
        where name.Identifier.ValueText == member.Name
        let use = Operation(name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name.Parent as MemberBindingExpressionSyntax ?? (SyntaxNode)name)
        where use is IMemberReferenceOperation reference && reference.Member.OriginalDefinition.Is(member.OriginalDefinition)
        select use;
}
