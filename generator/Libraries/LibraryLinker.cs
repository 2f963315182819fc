using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Libraries;

/// <summary>Rebuilds the libraries of one compilation, each on the rebuilt libraries that it uses.</summary>
internal sealed class LibraryLinker(Compilation user, IReadOnlyDictionary<MetadataReference, SharingAssembly> sharing)
{
    private readonly ILookup<string?, MetadataReference> byName =
        user.References.ToLookup(reference => (user.GetAssemblyOrModuleSymbol(reference) as IAssemblySymbol)?.Name);

    private readonly Dictionary<MetadataReference, RebuiltLibrary?> rebuilt = [];

    /// <summary>Null for an assembly without source, and for one that is reached again through its own dependencies.</summary>
    public RebuiltLibrary? Rebuild(MetadataReference reference)
    {
        if (!rebuilt.TryGetValue(reference, out RebuiltLibrary? library) && SourceOf(reference) is not null)
        {
            rebuilt[reference] = null;
            MetadataReference[] references = [.. Needs(reference).Select(other => Rebuild(other)?.Reference ?? WithoutAliases(other))];
            rebuilt[reference] = library = sharing[reference].Rebuild(Assembly(reference), references, user.Options.MetadataImportOptions);
        }

        return library;
    }

    private static MetadataReference WithoutAliases(MetadataReference reference) =>
        reference.Properties.Aliases.IsEmpty ? reference : reference.WithAliases([]);

    private IAssemblySymbol Assembly(MetadataReference reference) => (IAssemblySymbol)user.GetAssemblyOrModuleSymbol(reference)!;

    private SharedSource? SourceOf(MetadataReference reference) =>
        sharing.TryGetValue(reference, out SharingAssembly? assembly) ? assembly.Source : null;

    // Two compilations share the symbols of an assembly only if they agree on all that it references, so indirect needs count too.
    private IEnumerable<MetadataReference> Needs(MetadataReference library)
    {
        HashSet<MetadataReference> found = [library];
        Stack<MetadataReference> open = new([library]);
        while (open.Count > 0)
        {
            MetadataReference next = open.Pop();
            IEnumerable<string> names = SourceOf(next)?.References ?? SharingAssembly.Dependencies(Assembly(next));
            foreach (MetadataReference needed in names.SelectMany(name => byName[name]).Where(found.Add))
            {
                open.Push(needed);
            }
        }

        return user.References.Where(reference => reference != library && found.Contains(reference));
    }
}
