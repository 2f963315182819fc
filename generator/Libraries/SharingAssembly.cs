using System.Runtime.CompilerServices;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DaruffGen.Generator.Libraries;

/// <summary>A referenced assembly whose source we have. It lives as long as its reference, so an edit elsewhere rebuilds nothing.</summary>
internal sealed class SharingAssembly
{
    private const string ComplexFile = "Complex.cs";

    // One for each set of references, as with and without our Complex. An editor may also give two projects the same reference.
    private const int MaxKept = 4;

    private static readonly ConditionalWeakTable<MetadataReference, SharingAssembly?> Stored = new();
    private static readonly ConditionalWeakTable<MetadataReference, SharingAssembly> Numerics = new();

    private readonly List<RebuiltLibrary> kept = [];

    private SharingAssembly(SharedSource? source, string? fault) => (Source, Fault) = (source, fault);

    /// <summary>Null if it cannot be read.</summary>
    public SharedSource? Source { get; }

    /// <summary>Why there is no <see cref="Source"/>.</summary>
    public string? Fault { get; }

    /// <summary>Null for an assembly that shares nothing. An editor has a project's syntax, but must use only what a build would.</summary>
    public static SharingAssembly? Of(MetadataReference reference, Compilation user) => Stored.GetValue(reference, _ =>
    {
        if (user.GetAssemblyOrModuleSymbol(reference) is not IAssemblySymbol assembly
            || !Dependencies(assembly).Contains(nameof(DaruffGen))
            || assembly.Attribute(SharedSource.Attribute) is not { } attribute)
        {
            return null;
        }

        try
        {
            return new SharingAssembly(SharedSource.Read(attribute), null);
        }
        catch (InvalidDataException exception)
        {
            return new SharingAssembly(null, $"the source in {assembly.Name} cannot be read: {exception.Message}");
        }
    });

    /// <summary>The assembly of .NET that holds <c>Complex</c>, with our source for that type.</summary>
    public static SharingAssembly OfComplex(MetadataReference reference, IAssemblySymbol assembly) => Numerics.GetValue(reference, _ =>
    {
        using var reader = new StreamReader(typeof(SharingAssembly).Assembly.GetManifestResourceStream(ComplexFile));
        var file = new SharedFile(ComplexFile, reader.ReadToEnd(), Fingerprints: null);
        return new SharingAssembly(new SharedSource(LanguageVersion.Latest, false, [], [.. Dependencies(assembly)], [file]), null);
    });

    public static IEnumerable<string> Dependencies(IAssemblySymbol assembly) =>
        assembly.Modules.SelectMany(module => module.ReferencedAssemblies).Select(identity => identity.Name);

    public RebuiltLibrary Rebuild(IAssemblySymbol real, IReadOnlyList<MetadataReference> references, MetadataImportOptions import)
    {
        lock (kept)
        {
            RebuiltLibrary? library = kept.Find(known =>
                known.Compilation.Options.MetadataImportOptions == import && known.References.SequenceEqual(references));
            if (library is null)
            {
                kept.RemoveRange(0, Math.Max(0, kept.Count + 1 - MaxKept));
                kept.Add(library = new RebuiltLibrary(real, Source!, references, import));
            }

            return library;
        }
    }
}
