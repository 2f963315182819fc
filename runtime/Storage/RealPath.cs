namespace DaruffGen;

/// <summary>Finds the file that a path leads to. A link's target is relative to where the link really is, so every part is resolved in turn.</summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    public static string Of(string path)
    {
        int links = 0;
        return Follow("", Path.GetFullPath(path), ref links);
    }

    private static string Follow(string folder, string path, ref int links)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string reached = root.Length > 0 ? root : folder;
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        foreach (string part in path[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.GetFullPath(Path.Combine(reached, part));
            if (new FileInfo(next).LinkTarget is { } target)
            {
                next = ++links <= MostLinks ? Follow(reached, target, ref links) : throw new IOException($"The link '{next}' leads in a circle.");
            }

            reached = next;
        }

        return reached;
    }
}
