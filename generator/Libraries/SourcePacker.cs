using System.Text;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Libraries;

/// <summary>Collects the source that <c>[ShareWithModels]</c> asks for, in the build of the library.</summary>
internal sealed class SourcePacker(Compilation compilation, CancellationToken cancellation)
{
    public const string Attribute = "ShareWithModels";

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];

    public SharedSource Pack()
    {
        HashSet<SyntaxNode> shared = IsMarked(compilation.Assembly) ? [.. OutermostTypes()] : MarkedTypesAndTheirNeeds();
        var language = (CSharpParseOptions)compilation.SyntaxTrees.First().Options;
        return new SharedSource(
            language.LanguageVersion,
            compilation.Options.CheckOverflow,
            [.. language.PreprocessorSymbolNames],
            [.. compilation.ReferencedAssemblyNames.Select(identity => identity.Name).OrderBy(name => name, StringComparer.Ordinal)],
            [.. compilation.SyntaxTrees.Select(tree => Pack(tree, shared)).OfType<SharedFile>()]);
    }

    private static bool IsMarked(ISymbol? symbol) => symbol is not null && Annotation.On(symbol, Attribute) is not null;

    // The types of a file that stand in no other type, and its top-level statements.
    private static IEnumerable<SyntaxNode> Outermost(SyntaxNode root) => root
        .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
        .Where(node => node is MemberDeclarationSyntax and not BaseNamespaceDeclarationSyntax);

    // Every token stays on its line, since errors cite it.
    private static string CodeAlone(SyntaxNode root, HashSet<SyntaxNode> omitted)
    {
        var text = new StringBuilder();
        foreach (SyntaxNodeOrToken part in root.DescendantNodesAndTokens(node => !omitted.Contains(node)))
        {
            if (part.IsToken)
            {
                AppendBlank(part.GetLeadingTrivia().ToFullString());
                text.Append(part.AsToken().Text);
                AppendBlank(part.GetTrailingTrivia().ToFullString());
            }
            else if (omitted.Contains(part.AsNode()!))
            {
                AppendBlank(part.ToFullString());
            }
        }

        return text.ToString();

        void AppendBlank(string removed)
        {
            int lines = removed.Count(letter => letter == '\n');
            text.Append(lines > 0 ? '\n' : ' ', lines > 0 ? lines : Math.Min(removed.Length, 1));
        }
    }

    private SharedFile? Pack(SyntaxTree tree, HashSet<SyntaxNode> shared)
    {
        CompilationUnitSyntax root = tree.GetCompilationUnitRoot(cancellation);
        SyntaxNode[] kept = [.. Outermost(root).Where(shared.Contains)];
        bool affectsOthers = root.AttributeLists.Any() || root.Usings.Any(directive => directive.GlobalKeyword != default);
        if (kept.Length == 0 && !affectsOthers)
        {
            return null;
        }

        return new SharedFile(
            SharedFile.NameOf(tree),
            CodeAlone(root, [.. Outermost(root).Except(kept)]),
            [.. kept.SelectMany(Bindings.Units).Select(unit => Bindings.Fingerprint(Model(unit), unit, cancellation))]);
    }

    private IEnumerable<SyntaxNode> OutermostTypes() =>
        compilation.SyntaxTrees.SelectMany(tree => Outermost(tree.GetRoot(cancellation))).Where(node => node is not GlobalStatementSyntax);

    private HashSet<SyntaxNode> MarkedTypesAndTheirNeeds()
    {
        HashSet<SyntaxNode> shared = [];
        HashSet<ISymbol> seen = new(SymbolEqualityComparer.Default);
        Stack<ISymbol> needed = new(
            from outer in OutermostTypes()
            from declaration in outer.DescendantNodesAndSelf(node => node is TypeDeclarationSyntax).OfType<TypeDeclarationSyntax>()
            let type = Model(declaration).GetDeclaredSymbol(declaration, cancellation)
            where IsMarked(type)
            select type);
        while (needed.Count > 0)
        {
            ISymbol symbol = needed.Pop();
            INamedTypeSymbol? outer = (symbol as INamedTypeSymbol ?? symbol.ContainingType)?.AndContainers().Last().OriginalDefinition;
            if (outer is null || !outer.ContainingAssembly.Is(compilation.Assembly) || !seen.Add(outer))
            {
                continue;
            }

            foreach (SyntaxNode part in outer.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation)))
            {
                if (part is MemberDeclarationSyntax && shared.Add(part))
                {
                    UsedBy(part).ForEach(needed.Push);
                }
            }
        }

        return shared;
    }

    private List<ISymbol> UsedBy(SyntaxNode declaration)
    {
        SemanticModel model = Model(declaration);
        IEnumerable<ISymbol?> named = declaration.DescendantNodes().OfType<SimpleNameSyntax>()
            .Select(name => model.GetSymbolInfo(name, cancellation).Symbol);
        IEnumerable<ISymbol> implied = Bindings.Units(declaration)
            .SelectMany(unit => model.GetOperation(unit, cancellation).DescendantsAndSelf())
            .SelectMany(Bindings.Members);
        return [.. named.OfType<ISymbol>().Concat(implied)];
    }

    private SemanticModel Model(SyntaxNode node) =>
        models.TryGetValue(node.SyntaxTree, out SemanticModel? model)
            ? model
            : models[node.SyntaxTree] = compilation.GetSemanticModel(node.SyntaxTree);
}
