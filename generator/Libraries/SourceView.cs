using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Libraries;

/// <summary>The user's compilation as a reader sees it: with source in the place of some of the assemblies that it references.</summary>
internal sealed class SourceView
{
    public const string Complex = "System.Numerics.Complex";

    private static readonly ConditionalWeakTable<Compilation, SourceView> PlainViews = new(), LibraryViews = new(), ComplexViews = new();

    // A semantic model keeps what it has bound, so sharing it binds a helper once, however many models call it.
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> models = new();
    private readonly ConcurrentDictionary<SyntaxNode, bool> unchanged = new();
    private readonly Dictionary<string, string> unreadable = [];
    private readonly List<RebuiltLibrary> libraries = [];
    private readonly Compilation user;

    private SourceView(Compilation user, Dictionary<MetadataReference, SharingAssembly> sharing)
    {
        Compilation = this.user = user;
        LibraryLinker? linker = null;
        foreach (MetadataReference reference in user.References.Where(sharing.ContainsKey))
        {
            linker ??= new LibraryLinker(user, sharing);
            if (linker.Rebuild(reference) is { } library)
            {
                libraries.Add(library);
                Compilation = Compilation.ReplaceReference(reference, library.Reference.WithAliases(reference.Properties.Aliases));
            }
            else
            {
                unreadable[user.GetAssemblyOrModuleSymbol(reference)!.Name] = sharing[reference].Fault!;
            }
        }
    }

    public Compilation Compilation { get; }

    public IReadOnlyList<RebuiltLibrary> Libraries => libraries;

    /// <summary>The compilation as it is.</summary>
    public static SourceView Plain(Compilation user) => PlainViews.GetValue(user, _ => new SourceView(user, []));

    /// <summary>With the source of each library that has <c>[ShareWithModels]</c>.</summary>
    public static SourceView WithLibraries(Compilation user) =>
        LibraryViews.GetValue(user, _ => Sharing(user) is { Count: > 0 } sharing ? new SourceView(user, sharing) : Plain(user));

    /// <summary>With that source, and with ours for <c>Complex</c>, which every assembly then takes for the real one.</summary>
    public static SourceView WithComplex(Compilation user) => ComplexViews.GetValue(user, _ =>
    {
        Dictionary<MetadataReference, SharingAssembly> sharing = Sharing(user);
        if (user.GetTypeByMetadataName(Complex)?.ContainingAssembly is { } assembly && user.GetMetadataReference(assembly) is { } reference)
        {
            sharing[reference] = SharingAssembly.OfComplex(reference, assembly);
        }

        return new SourceView(user, sharing);
    });

    public RebuiltLibrary? LibraryOf(ISymbol symbol) =>
        libraries.Find(library => library.Compilation.Assembly.Is(symbol.ContainingAssembly));

    public RebuiltLibrary? LibraryOf(SyntaxTree? tree) => tree is null ? null : libraries.Find(library => library.Holds(tree));

    /// <summary>Why the source that is stored in a symbol's assembly cannot be read, or null.</summary>
    public string? Unreadable(ISymbol symbol) =>
        unreadable.Count > 0 && unreadable.TryGetValue(symbol.ContainingAssembly?.Name ?? "", out string? fault) ? fault : null;

    public SemanticModel Model(SyntaxTree tree) =>
        LibraryOf(tree)?.Model(tree) ?? models.GetOrAdd(tree, key => Compilation.GetSemanticModel(key));

    /// <summary>Why the code around a node does not mean in this view what it means to the compiler, as a clause; or null.</summary>
    public string? Fault(SyntaxNode node, CancellationToken cancellation)
    {
        if (LibraryOf(node.SyntaxTree) is { } library)
        {
            return library.Fault(node, cancellation);
        }

        return libraries.Count == 0 || Bindings.UnitOf(node) is not { } unit || unchanged.GetOrAdd(unit, IsUnchanged)
            ? null
            : "it needs a declaration of a library that the library's shared source lacks";

        bool IsUnchanged(SyntaxNode code) => Bindings.Fingerprint(Model(code.SyntaxTree), code, cancellation)
            == Bindings.Fingerprint(Plain(user).Model(code.SyntaxTree), code, cancellation);
    }

    /// <summary>The compiler accepts only places in the user's project, so a problem in a library names its place in its message.</summary>
    public Problem InProject(Problem problem, Location declaration)
    {
        if (LibraryOf(problem.Location.SourceTree) is not { } library)
        {
            return problem;
        }

        DiagnosticDescriptor rule = problem.Rule;
        string message = FormattableString.Invariant($"{rule.MessageFormat} (in {{{problem.Arguments.Count}}})");
#pragma warning disable RS1017, RS2002, RS2008 // It is the same rule, with a longer message.
        var placed = new DiagnosticDescriptor(rule.Id, rule.Title, message, rule.Category, rule.DefaultSeverity, rule.IsEnabledByDefault);
#pragma warning restore RS1017, RS2002, RS2008
        return new Problem(placed, declaration, new EquatableArray<string>([.. problem.Arguments, library.Place(problem.Location)]));
    }

    private static Dictionary<MetadataReference, SharingAssembly> Sharing(Compilation user)
    {
        Dictionary<MetadataReference, SharingAssembly> sharing = [];
        foreach (MetadataReference reference in user.References)
        {
            if (SharingAssembly.Of(reference, user) is { } assembly && user.GetAssemblyOrModuleSymbol(reference) is not null)
            {
                sharing[reference] = assembly;
            }
        }

        return sharing;
    }
}
