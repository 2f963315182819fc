using System.Numerics;
using System.Text;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Reads and writes saved filters. docs/saved-filters.md gives the format.</summary>
internal static class FilterFile
{
    private const int FirstVersion = 1, Version = 2;
    private const int BufferSize = 1 << 16;

    private static ReadOnlySpan<byte> Magic => "DARUFFGN"u8;

    /// <summary>Writes an estimate, in format 1 if its moments and particles are all that it holds.</summary>
    public static void Write(string path, ModelDescription model, Estimate estimate, bool firstFormat)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string temporary = $"{Path.GetFullPath(path)}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferSize))
            using (var writer = new BinaryWriter(file))
            {
                WriteContent(writer, model, estimate, firstFormat ? FirstVersion : Version);
                writer.Write(Checksum(file, file.Length));
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    public static void Read(string path, ModelDescription model, Estimate estimate)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, BufferSize);
        using var reader = new BinaryReader(file);
        string? fault;
        try
        {
            fault = CheckFrame(reader, out int version) ?? ReadContent(reader, model, estimate, version);
        }
        catch (Exception error) when (error is EndOfStreamException or ArgumentOutOfRangeException)
        {
            fault = "is damaged: it ends too early";
        }
        catch (FormatException error)
        {
            fault = $"is damaged: {error.Message}";
        }

        if (fault is not null)
        {
            throw new InvalidDataException($"The file '{path}' {fault}.");
        }
    }

    private static string Layout(ModelDescription model) =>
        $"{model.States} states, angles [{string.Join(", ", model.Angles.Order())}], quaternions [{string.Join(", ", model.Quaternions.Order())}]";

    private static void WriteContent(BinaryWriter writer, ModelDescription model, Estimate estimate, int version)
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

        if (version > FirstVersion)
        {
            SavedDetails.Write(writer, model, estimate);
        }
    }

    // Every version starts with the magic and its number, and ends with the checksum.
    private static string? CheckFrame(BinaryReader reader, out int version)
    {
        version = 0;
        if (!reader.ReadBytes(Magic.Length).AsSpan().SequenceEqual(Magic))
        {
            return "is not a saved filter, or is damaged: it does not begin as one";
        }

        version = reader.ReadInt32();
        long start = reader.BaseStream.Position;
        if (Checksum(reader.BaseStream, reader.BaseStream.Length - sizeof(uint)) != reader.ReadUInt32())
        {
            return "is damaged: its checksum does not match";
        }

        reader.BaseStream.Position = start;
        return version is >= FirstVersion and <= Version ? null : $"has format version {version}, but this release reads only up to {Version}";
    }

    private static string? ReadContent(BinaryReader reader, ModelDescription model, Estimate estimate, int version)
    {
        string Text() => Encoding.UTF8.GetString(reader.ReadBytes((int)Math.Min(reader.ReadInt32(), reader.BaseStream.Length)));
        (string name, string layout) = (Text(), Text());
        if (name != model.Name || layout != Layout(model))
        {
            return $"is of another model: it holds '{name}' ({layout}), and this filter runs '{model.Name}' ({Layout(model)})";
        }

        int particles = reader.ReadInt32(), own = estimate.Cloud.Count;
        if (particles != own)
        {
            static string Kind(int count) => count == 0 ? "a Kalman filter" : $"a filter of {count} particles";
            return $"holds {Kind(particles)}, and this is {Kind(own)}";
        }

        bool finite = true;
        double Number()
        {
            double value = reader.ReadDouble();
            finite &= double.IsFinite(value);
            return value;
        }

        (estimate.Time, estimate.Draws.Seed, estimate.Draws.Count) = (Number(), reader.ReadUInt64(), reader.ReadUInt64());
        foreach (double[] values in new[] { estimate.Mean, estimate.Covariance })
        {
            foreach (ref double value in values.AsSpan())
            {
                value = Number();
            }
        }

        for (int i = 0; i < particles * model.States; i++)
        {
            estimate.Cloud.Particles[i / model.States, i % model.States] = Number();
        }

        SavedDetails.Derive(estimate);
        if (version > FirstVersion)
        {
            SavedDetails.Read(reader, model, estimate);
        }

        return !finite ? "is damaged: it holds a value that is not finite"
            : reader.BaseStream.Position != reader.BaseStream.Length - sizeof(uint) ? "is damaged: its length is wrong"
            : null;
    }

    /// <summary>The CRC-32C of the first bytes of a file, which is left positioned after them.</summary>
    private static uint Checksum(Stream file, long length)
    {
        uint crc = uint.MaxValue;
        byte[] buffer = new byte[BufferSize];
        for (file.Position = 0; length > 0; length -= BufferSize)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(length, BufferSize));
            file.ReadExactly(part);
            foreach (byte value in part)
            {
                crc = BitOperations.Crc32C(crc, value);
            }
        }

        return ~crc;
    }
}
