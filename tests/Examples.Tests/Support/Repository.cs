namespace DaruffGen.Examples.Tests;

internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Data(string name) => Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", name));

    public static string Reference(string name) => Path.Combine(AppContext.BaseDirectory, "reference", name);

    private static string FindRoot(DirectoryInfo folder) =>
        folder.Parent is null || File.Exists(Path.Combine(folder.FullName, "DaruffGen.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
