using System.Reflection;

namespace DaruffGen.Generator.Tests;

/// <summary>The files under Models/, which stand for a user's project. They are compiled once for all tests.</summary>
internal static class Corpus
{
    private static readonly Lazy<Assembly> Loaded = new(() => Harness.Generate(Harness.Compile(Files)).Load());
    private static readonly Lazy<Assembly> LoadedAsRoutines = new(() => Harness.Generate(Harness.Compile(Files).WithRoutines()).Load());

    public static IEnumerable<(string Path, string Source)> Files =>
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Models"), "*.cs").Order(StringComparer.Ordinal).Select(path => (path, File.ReadAllText(path)));

    public static Assembly Assembly => Loaded.Value;

    /// <summary>The same, with every method that can be one as a routine.</summary>
    public static Assembly Routines => LoadedAsRoutines.Value;

    public static CompiledModel Model(string type, string name) => CompiledModel.Load(Assembly, type, name);
}
