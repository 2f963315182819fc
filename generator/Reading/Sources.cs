using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Libraries;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Reading;

/// <summary>Finds the operations of members that are declared in this project, or in a library that shares its source.</summary>
internal sealed class Sources(SourceView view, CancellationToken cancellation)
{
    private readonly Dictionary<ISymbol, IOperation?> bodies = new(SymbolEqualityComparer.Default);

    // The members of libraries that were asked for in vain, with the reasons.
    private readonly Dictionary<ISymbol, string> withheld = new(SymbolEqualityComparer.Default);

    /// <summary>The project and the libraries. A library may lack the source of some members, so ask <see cref="Has"/> for each.</summary>
    public IEnumerable<IAssemblySymbol> Assemblies =>
        [view.Compilation.Assembly, .. view.Libraries.Select(library => library.Compilation.Assembly)];

    /// <summary>Whether the source of <c>Complex</c> was asked for in vain.</summary>
    public bool HasMetComplex { get; private set; }

    /// <summary>The symbol whose parameters the body refers to.</summary>
    public static IMethodSymbol Definition(IMethodSymbol method) =>
        method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    /// <summary>An editor also has the syntax of other projects, but a build does not, and the two must agree.</summary>
    public bool Has(ISymbol symbol)
    {
        if (symbol.ContainingAssembly.Is(view.Compilation.Assembly))
        {
            return true;
        }

        RebuiltLibrary? library = view.LibraryOf(symbol);
        if ((library is null ? view.Unreadable(symbol) : library.Fault(symbol.OriginalDefinition, cancellation)) is { } fault)
        {
            withheld[symbol] = fault;
            return false;
        }

        HasMetComplex |= library is null && (symbol as INamedTypeSymbol ?? symbol.ContainingType) is { Name: "Complex" } type
            && type.Path() == SourceView.Complex;
        return library is not null;
    }

    public IEnumerable<SyntaxNode> Declarations(ISymbol symbol) => !Has(symbol)
        ? []
        : view.LibraryOf(symbol)?.Declarations(symbol.OriginalDefinition)
            ?? symbol.OriginalDefinition.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation));

    public SemanticModel Model(SyntaxNode node) => view.Model(node.SyntaxTree);

    /// <summary>Refuses code that would not mean here what it means to the compiler.</summary>
    public IOperation? Operation(SyntaxNode node) =>
        view.Fault(node, cancellation) is { } fault ? throw Refuse(node, fault) : Model(node).GetOperation(node, cancellation);

    /// <summary>The body of a method, or for a constructor its initializer and body. Null if nobody wrote one here.</summary>
    public IOperation? Body(IMethodSymbol method)
    {
        // A constructor without a body would be taken for one that does nothing.
        if (method.MethodKind == MethodKind.Constructor && view.LibraryOf(method) is not null && Has(method.ContainingType) && !Has(method))
        {
            throw new ProblemException(method.Locations[0], Rules.NoSource, method);
        }

        IMethodSymbol definition = Definition(method);
        if (!bodies.TryGetValue(definition, out IOperation? body))
        {
            SyntaxNode? declaration =
                definition.IsImplicitlyDeclared && definition.AssociatedSymbol is null ? null : Declarations(definition).FirstOrDefault();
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
    public IOperation? Initializer(ISymbol member)
    {
        SyntaxNode? declaration = Declarations(member.Declared()).FirstOrDefault();
        SyntaxNode? clause = (declaration as VariableDeclaratorSyntax)?.Initializer
            ?? (declaration as PropertyDeclarationSyntax)?.Initializer;

        // Such a member is read at run time, and Body refuses the constructors that would run its initializer.
        bool isWithheld = clause is not null && view.LibraryOf(clause.SyntaxTree)?.Fault(clause, cancellation) is not null;
        return clause is null || isWithheld ? null : (Operation(clause) as ISymbolInitializerOperation)?.Value;
    }

    /// <summary>Each place in its own type where a field or property is named.</summary>
    public IEnumerable<IOperation> Uses(ISymbol member) =>
        from declaration in Declarations(member.ContainingType)
        from name in declaration.DescendantNodes().OfType<IdentifierNameSyntax>()
        where name.Identifier.ValueText == member.Name
        let use = Use(name)
        where use is IMemberReferenceOperation reference && reference.Member.OriginalDefinition.Is(member.OriginalDefinition)
        select use;

    /// <summary>A problem as the user should see it: in this project, and with the reason why a library's source was of no use.</summary>
    public Problem Explain(Problem problem, Location declaration)
    {
        foreach (KeyValuePair<ISymbol, string> entry in withheld.Where(_ => problem.Rule.Id == Rules.NoSource.Id))
        {
            ISymbol named = (entry.Key as IMethodSymbol)?.AssociatedSymbol ?? entry.Key;
            if (Problem.At(problem.Location, Rules.NoSource, named).Arguments[0] == problem.Arguments[0])
            {
                string what = $"'{problem.Arguments[0]}' on the state, because {entry.Value}";
                return view.InProject(Problem.At(problem.Location, Rules.Unsupported, what), declaration);
            }
        }

        return view.InProject(problem, declaration);
    }

    private static ProblemException Refuse(SyntaxNode node, string fault) =>
        new(node.GetLocation(), Rules.Unsupported, $"this code, because {fault}");

    // In code that does not bind, an assignment still shows as one, but a ref or out argument does not.
    // The length that an assignment gives an array may be folded, so a named constant in it must be the library's.
    private IOperation? Use(IdentifierNameSyntax name)
    {
        SyntaxNode use = name.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == name => access,
            MemberBindingExpressionSyntax binding => binding,
            _ => name,
        };
        bool isByReference = name.Ancestors().OfType<ArgumentSyntax>().Any(argument => argument.RefKindKeyword != default);
        bool setsLength = use.Parent is AssignmentExpressionSyntax { Right: ArrayCreationExpressionSyntax creation }
            && creation.Type.RankSpecifiers.SelectMany(rank => rank.Sizes)
                .Any(size => size is not LiteralExpressionSyntax && Model(size).GetConstantValue(size, cancellation).HasValue);
        return isByReference || setsLength ? Operation(use) : Model(use).GetOperation(use, cancellation);
    }
}
