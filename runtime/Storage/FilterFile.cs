using System.Text;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Reads and writes saved filters. docs/saved-filters.md gives the format.</summary>
internal static class FilterFile
{
    private const int FirstVersion = 1, DetailsVersion = 2, HistoryVersion = 3;
    private const int BufferSize = 1 << 16, LongestText = 1 << 20;
    private const string WrongChecksum = "is damaged: its checksum does not match";

    private static ReadOnlySpan<byte> Magic => "DARUFFGN"u8;

    /// <summary>Writes a filter in the first format that holds it.</summary>
    /// <param name="stream">It is left open.</param>
    /// <param name="filter">What to write.</param>
    /// <param name="hasDetails">Whether its estimate holds more than moments and particles.</param>
    public static void Write(Stream stream, SavedFilter filter, bool hasDetails)
    {
        int version = filter.History.Count > 0 ? HistoryVersion : hasDetails ? DetailsVersion : FirstVersion;
        var content = new CheckedStream(stream);
        using var writer = new BinaryWriter(new BufferedStream(content, BufferSize));
        WriteFirstFormat(writer, filter.Model, filter.Estimate, version);
        if (version > FirstVersion)
        {
            SavedDetails.Write(writer, filter, version >= HistoryVersion);
        }

        writer.Flush();
        writer.Write(content.Checksum);
    }

    /// <summary>Reads a file. Its checksum is checked first, so that damage is never taken for another model.</summary>
    public static void Read(string path, SavedFilter filter)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, BufferSize);
        string? fault = FaultOf(() => CheckFrame(file) ?? ReadContent(file, filter));
        fault ??= file.Position == file.Length ? null : "is damaged: its length is wrong";
        if (fault is not null)
        {
            throw new InvalidDataException($"The file '{path}' {fault}.");
        }
    }

    /// <summary>Reads one saved filter, and nothing that follows it.</summary>
    public static void Read(Stream stream, SavedFilter filter)
    {
        if (FaultOf(() => ReadContent(stream, filter)) is { } fault)
        {
            throw new InvalidDataException($"The stream {fault}.");
        }
    }

    private static string? FaultOf(Func<string?> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is EndOfStreamException or ArgumentOutOfRangeException)
        {
            return "is damaged: it ends too early";
        }
        catch (FormatException error)
        {
            return $"is damaged: {error.Message}";
        }
    }

    private static string Layout(ModelDescription model) =>
        $"{model.States} states, angles [{string.Join(", ", model.Angles.Order())}], quaternions [{string.Join(", ", model.Quaternions.Order())}]";

    private static void WriteFirstFormat(BinaryWriter writer, ModelDescription model, Estimate estimate, int version)
    {
        writer.Write(Magic);
        writer.Write(version);
        foreach (byte[] text in new[] { model.Name, Layout(model) }.Select(Encoding.UTF8.GetBytes))
        {
            writer.Write(text.Length);
            writer.Write(text);
        }

        writer.Write(estimate.Cloud.Count);
        writer.Write(estimate.Time);
        writer.Write(estimate.Draws.Seed);
        writer.Write(estimate.Draws.Count);
        foreach (double value in estimate.Mean.Concat(estimate.Covariance))
        {
            writer.Write(value);
        }

        for (int i = 0; i < estimate.Cloud.Count * model.States; i++)
        {
            writer.Write(estimate.Cloud.Particles[i / model.States, i % model.States]);
        }
    }

    private static string? CheckMagic(BinaryReader reader) =>
        reader.ReadBytes(Magic.Length).AsSpan().SequenceEqual(Magic) ? null : "is not a saved filter, or is damaged: it does not begin as one";

    // Every version starts with the magic and its number, and ends with the checksum.
    private static string? CheckFrame(FileStream file)
    {
        var content = new CheckedStream(file);
        using var reader = new BinaryReader(content);
        if (CheckMagic(reader) is { } fault)
        {
            return fault;
        }

        reader.ReadInt32();
        byte[] buffer = new byte[BufferSize];
        for (long left = file.Length - file.Position - sizeof(uint); left > 0; left -= BufferSize)
        {
            content.ReadExactly(buffer, 0, (int)Math.Min(left, BufferSize));
        }

        bool matches = content.Checksum == reader.ReadUInt32();
        file.Position = 0;
        return matches ? null : WrongChecksum;
    }

    private static string? ReadContent(Stream stream, SavedFilter filter)
    {
        var content = new CheckedStream(stream);
        using var reader = new BinaryReader(content);
        if (CheckMagic(reader) is { } foreign)
        {
            return foreign;
        }

        int version = reader.ReadInt32();
        if (version is < FirstVersion or > HistoryVersion)
        {
            return $"has format version {version}, but this release reads only up to {HistoryVersion}";
        }

        if ((CheckKind(reader, filter) ?? ReadEstimate(reader, filter.Estimate)) is { } fault)
        {
            return fault;
        }

        SavedDetails.Derive(filter.Estimate);
        if (version > FirstVersion)
        {
            SavedDetails.Read(reader, filter, version >= HistoryVersion);
        }

        return content.Checksum == reader.ReadUInt32() ? null : WrongChecksum;
    }

    private static string? CheckKind(BinaryReader reader, SavedFilter filter)
    {
        ModelDescription model = filter.Model;
        string name = ReadText(reader);
        string layout = ReadText(reader);
        if (name != model.Name || layout != Layout(model))
        {
            return $"is of another model: it holds '{name}' ({layout}), and this filter runs '{model.Name}' ({Layout(model)})";
        }

        static string Kind(int count) => count == 0 ? "a Kalman filter" : $"a filter of {count} particles";
        int particles = reader.ReadInt32(), own = filter.Estimate.Cloud.Count;
        return particles == own ? null : $"holds {Kind(particles)}, and this is {Kind(own)}";
    }

    private static string ReadText(BinaryReader reader)
    {
        int length = Math.Min(reader.ReadInt32(), LongestText);
        byte[] text = reader.ReadBytes(length);
        return text.Length == length ? Encoding.UTF8.GetString(text) : throw new EndOfStreamException();
    }

    private static string? ReadEstimate(BinaryReader reader, Estimate estimate)
    {
        bool finite = true;
        double Number()
        {
            double value = reader.ReadDouble();
            finite &= double.IsFinite(value);
            return value;
        }

        estimate.Time = Number();
        estimate.Draws.Seed = reader.ReadUInt64();
        estimate.Draws.Count = reader.ReadUInt64();
        foreach (double[] values in new[] { estimate.Mean, estimate.Covariance })
        {
            foreach (ref double value in values.AsSpan())
            {
                value = Number();
            }
        }

        for (int i = 0, states = estimate.Mean.Length; i < estimate.Cloud.Count * states; i++)
        {
            estimate.Cloud.Particles[i / states, i % states] = Number();
        }

        return finite ? null : "is damaged: it holds a value that is not finite";
    }
}
