using System.Collections.Concurrent;
using System.Globalization;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DaruffGen.Generator.Libraries;

/// <summary>A compilation of an assembly's stored source, which has the assembly's identity and so can stand in for it.</summary>
internal sealed class RebuiltLibrary
{
    private readonly Dictionary<SyntaxTree, SharedFile> files;
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> models = new();
    private readonly ConcurrentDictionary<SyntaxNode, string?> faults = new();
    private readonly SyntaxTree stubs;

    /// <param name="import">Must be that of the user's compilation, or the two would not share their symbols.</param>
    public RebuiltLibrary(
        IAssemblySymbol real, SharedSource source, IReadOnlyList<MetadataReference> references, MetadataImportOptions import)
    {
        SyntaxTree[] trees = [.. source.Files.Select(source.Parse)];
        files = trees.Zip(source.Files, (tree, file) => (tree, file)).ToDictionary(pair => pair.tree, pair => pair.file);
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            checkOverflow: source.ChecksOverflow,
            allowUnsafe: true,
            cryptoPublicKey: real.Identity.PublicKey,
            delaySign: real.Identity.HasPublicKey,
            metadataImportOptions: import,
            assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default);
        CSharpCompilation stored = CSharpCompilation.Create(real.Name, trees, references, options);
        string identity = stored.Assembly.Identity.Version == new Version(0, 0, 0, 0)
            ? $"[assembly: global::System.Reflection.AssemblyVersion(\"{real.Identity.Version}\")]\n"
            : "";
        stubs = CSharpSyntaxTree.ParseText(identity + Stubs.Write(real, stored.Assembly), source.ParseOptions);
        Compilation = stored.AddSyntaxTrees(stubs);
        Reference = Compilation.ToMetadataReference();
        References = references;
    }

    public Compilation Compilation { get; }

    public MetadataReference Reference { get; }

    public IReadOnlyList<MetadataReference> References { get; }

    public bool Holds(SyntaxTree tree) => tree == stubs || files.ContainsKey(tree);

    public SemanticModel Model(SyntaxTree tree) => models.GetOrAdd(tree, key => Compilation.GetSemanticModel(key));

    /// <summary>The declarations that were stored, as against those that only keep a symbol's place.</summary>
    public IEnumerable<SyntaxNode> Declarations(ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences.Where(reference => reference.SyntaxTree != stubs).Select(reference => reference.GetSyntax());

    /// <summary>Why the source of a type or a member cannot be used, as a clause; or null if it can.</summary>
    public string? Fault(ISymbol symbol, CancellationToken cancellation)
    {
        ISymbol owner = symbol.DeclaringSyntaxReferences.IsEmpty ? symbol.Declared() : symbol;
        owner = owner.DeclaringSyntaxReferences.IsEmpty ? owner.ContainingType ?? owner : owner;
        if (!Declarations(owner).Any())
        {
            return $"{Compilation.AssemblyName} does not share its source";
        }

        if (symbol is not IMethodSymbol method)
        {
            return null;
        }

        if (method is { IsPartialDefinition: true, PartialImplementationPart: null })
        {
            return "its body is generated code, which a library cannot share";
        }

        IEnumerable<SyntaxNode> code = Declarations(Sources.Definition(method));
        if (method.MethodKind == MethodKind.Constructor)
        {
            ISymbol[] fields = [.. method.ContainingType.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
            if (Array.Find(fields, field => Fault(field, cancellation) is not null) is { } generated)
            {
                return $"the field '{generated.Name}' is generated, and {Compilation.AssemblyName} cannot share generated code";
            }

            code = code.Concat(fields.SelectMany(field => Declarations(field.Declared())).Select(InitializerOf).OfType<SyntaxNode>());
        }

        return code.Select(node => Fault(node, cancellation)).FirstOrDefault(fault => fault is not null);
    }

    /// <summary>Why the code around a node does not mean here what it meant in the library, as a clause; or null if it does.</summary>
    public string? Fault(SyntaxNode node, CancellationToken cancellation) =>
        Bindings.UnitOf(node) is { } unit ? faults.GetOrAdd(unit, key => Compare(key, cancellation)) : null;

    public string Place(Location location) => FormattableString.Invariant(
        $"{location.SourceTree!.FilePath} line {location.GetLineSpan().StartLinePosition.Line + 1} of {Compilation.AssemblyName}");

    private static EqualsValueClauseSyntax? InitializerOf(SyntaxNode member) =>
        (member as VariableDeclaratorSyntax)?.Initializer ?? (member as PropertyDeclarationSyntax)?.Initializer;

    private string? Compare(SyntaxNode unit, CancellationToken cancellation)
    {
        if (!files.TryGetValue(unit.SyntaxTree, out SharedFile? file) || file.Fingerprints is null)
        {
            return null;
        }

        int index = Bindings.Units(unit.SyntaxTree.GetRoot(cancellation)).TakeWhile(other => other != unit).Count();
        ulong expected = file.Fingerprints.ElementAtOrDefault(index);
        SemanticModel model = Model(unit.SyntaxTree);
        if (expected == Bindings.Broken)
        {
            return $"{Place(unit.GetLocation())} needs generated code, which a library cannot share";
        }

        if (Bindings.Fingerprint(model, unit, cancellation) == expected)
        {
            return null;
        }

        Diagnostic? error = model.GetDiagnostics(unit.Span, cancellation)
            .FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error);
        return error is null
            ? $"{Place(unit.GetLocation())} finds other members or constants here than in the library's build, "
                + "through generated code or another version of a dependency"
            : $"{Place(error.Location)} does not compile with this project's references "
                + $"({error.GetMessage(CultureInfo.InvariantCulture)})";
    }
}
