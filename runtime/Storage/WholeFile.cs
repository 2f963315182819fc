using System.Text;

namespace DaruffGen;

/// <summary>Replaces a file whole or not at all. It keeps the file's permissions, and replaces the target of a symbolic link.</summary>
internal static class WholeFile
{
    private const string Suffix = ".tmp";

    // Path.GetRandomFileName gives eight of these, a dot and three more.
    private const string RandomLetters = "abcdefghijklmnopqrstuvwxyz012345";
    private const int RandomLength = 12, RandomDot = 8;

    public static void Replace(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string target = RealPath.Of(path), stem = StemOf(target);
        string temporary = $"{stem}.{Path.GetRandomFileName()}{Suffix}";
        try
        {
            using FileStream file = Create(temporary, target);
            write(file);
            file.Flush(flushToDisk: true);
            Rename(file, target);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }

        DeleteAbandoned(stem);
    }

    // A name may have 255 bytes, so a long one leaves no room for more.
    private static string StemOf(string target)
    {
        const int LongestName = 230, ShortName = 50;
        string name = Path.GetFileName(target);
        bool fits = Encoding.UTF8.GetByteCount(name) <= LongestName;
        return fits ? target : Path.Combine(Path.GetDirectoryName(target)!, string.Concat(name.EnumerateRunes().Take(ShortName)));
    }

    // While it is open it is locked, which tells other writers that it is not abandoned.
    private static FileStream Create(string temporary, string target)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, Share = FileShare.None, BufferSize = 1 << 16 };
        if (OperatingSystem.IsWindows() || !File.Exists(target))
        {
            return new FileStream(temporary, options);
        }

        // The mode at creation keeps others out from the start, and the second undoes the umask.
        UnixFileMode mode = File.GetUnixFileMode(target);
        options.UnixCreateMode = mode;
        var file = new FileStream(temporary, options);
        File.SetUnixFileMode(file.SafeFileHandle, mode);
        return file;
    }

    // It is closed first, since its lock would keep readers out of the target.
    private static void Rename(FileStream file, string target)
    {
        string temporary = file.Name;
        file.Dispose();
        if (OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.Replace(temporary, target, destinationBackupFileName: null);
        }
        else
        {
            File.Move(temporary, target, overwrite: true);
        }
    }

    private static void DeleteAbandoned(string stem)
    {
        try
        {
            IEnumerable<string> temporaries = Directory.EnumerateFiles(Path.GetDirectoryName(stem)!, $"*{Suffix}");
            foreach (string file in temporaries.Where(file => IsOwn(file, stem)))
            {
                DeleteIfAbandoned(file);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A folder that cannot be listed can still be saved to.
        }
    }

    private static bool IsOwn(string file, string stem)
    {
        if (file.Length != stem.Length + 1 + RandomLength + Suffix.Length || !file.StartsWith($"{stem}.", StringComparison.Ordinal))
        {
            return false;
        }

        string random = file.Substring(stem.Length + 1, RandomLength);
        return random[RandomDot] == '.' && random.Remove(RandomDot, 1).All(RandomLetters.Contains);
    }

    // Another writer's file is unlocked for a moment before it is renamed, so one that is seen so is given time to go.
    private static void DeleteIfAbandoned(string file)
    {
        TimeSpan moment = TimeSpan.FromSeconds(0.25);
        try
        {
            File.OpenHandle(file, share: FileShare.Read).Dispose();
            TimeSpan age = DateTime.UtcNow - File.GetLastWriteTimeUtc(file);
            Thread.Sleep(age < TimeSpan.FromMinutes(1) ? moment : TimeSpan.Zero);
            File.OpenHandle(file, share: FileShare.None, options: FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is in use, gone, or somebody else's.
        }
    }
}
