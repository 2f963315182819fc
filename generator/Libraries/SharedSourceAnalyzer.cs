using System.Collections.Immutable;
using DaruffGen.Generator.Diagnostics;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Libraries;

/// <summary>
/// Refuses shared code that a private or internal member from another generator gives a new meaning, as a better overload does.
/// Our generator cannot see that member, and nor can the library's users, so only an analyzer in the library can tell.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SharedSourceAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.Unsupported];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.Assembly.Attribute(SharedSource.Attribute) is { } attribute)
            {
                var stored = new Lazy<StoredCode>(() => new StoredCode(SharedSource.Read(attribute)));
                start.RegisterSemanticModelAction(file => Check(file, stored.Value));
            }
        });
    }

    private static void Check(SemanticModelAnalysisContext file, StoredCode stored)
    {
        (SemanticModel model, CancellationToken cancellation) = (file.SemanticModel, file.CancellationToken);
        foreach (SyntaxNode unit in Bindings.Units(model.SyntaxTree.GetRoot(cancellation)))
        {
            ulong expected = stored.Fingerprint(unit);
            if (expected == Bindings.Broken || Bindings.Fingerprint(model, unit, cancellation) == expected)
            {
                continue;
            }

            var uses =
                from operation in model.GetOperation(unit, cancellation).DescendantsAndSelf()
                from member in Bindings.Members(operation)
                where member.ContainingAssembly.Is(model.Compilation.Assembly) && !IsVisible(member) && !stored.Declares(member)
                select new { operation.Syntax, member.Name };
            if (uses.FirstOrDefault() is { } use)
            {
                string what = $"this shared code, which finds the generated member '{use.Name}' here but would find another "
                    + "in the projects that use the library, unless that member is made public";
                file.ReportDiagnostic(Diagnostic.Create(Rules.Unsupported, use.Syntax.GetLocation(), what));
            }
        }
    }

    private static bool IsVisible(ISymbol? symbol) => symbol is null
        || (symbol.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal
            && IsVisible(symbol.ContainingType));

    /// <summary>Finds a unit of the library in the stored source by its file's name, its line and its tokens.</summary>
    private sealed class StoredCode
    {
        private readonly Dictionary<(string File, int Line, string Tokens), ulong> fingerprints = [];
        private readonly HashSet<string> files = [];

        public StoredCode(SharedSource source)
        {
            foreach (SharedFile file in source.Files)
            {
                files.Add(file.Name);
                int index = 0;
                foreach (SyntaxNode unit in Bindings.Units(source.Parse(file).GetRoot()))
                {
                    fingerprints[Key(unit)] = file.Fingerprints!.ElementAtOrDefault(index++);
                }
            }
        }

        public ulong Fingerprint(SyntaxNode unit) => fingerprints.TryGetValue(Key(unit), out ulong found) ? found : Bindings.Broken;

        public bool Declares(ISymbol member) =>
            member.Locations.Any(place => place.SourceTree is { } tree && files.Contains(SharedFile.NameOf(tree)));

        private static (string, int, string) Key(SyntaxNode unit) => (
            SharedFile.NameOf(unit.SyntaxTree),
            unit.GetLocation().GetLineSpan().StartLinePosition.Line,
            string.Join(" ", unit.DescendantTokens()));
    }
}
