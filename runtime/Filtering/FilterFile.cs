using System.Numerics;
using System.Text;
using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Reads and writes saved filters. docs/saved-filters.md gives the format.</summary>
internal static class FilterFile
{
    private const int Version = 1;
    private const int BufferSize = 1 << 16;

    private static ReadOnlySpan<byte> Magic => "DARUFFGN"u8;

    public static void Write(string path, ModelDescription model, Estimate estimate)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string temporary = $"{Path.GetFullPath(path)}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferSize))
            using (var writer = new BinaryWriter(file))
            {
                WriteContent(writer, model, estimate);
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
            fault = CheckFrame(reader) ?? ReadContent(reader, model, estimate);
        }
        catch (Exception error) when (error is EndOfStreamException or ArgumentOutOfRangeException)
        {
            fault = "is damaged: it ends too early";
        }

        if (fault is not null)
        {
            throw new InvalidDataException($"The file '{path}' {fault}.");
        }
    }

    private static string Layout(ModelDescription model) =>
        $"{model.States} states, angles [{string.Join(", ", model.Angles.Order())}], quaternions [{string.Join(", ", model.Quaternions.Order())}]";

    private static void WriteContent(BinaryWriter writer, ModelDescription model, Estimate estimate)
    {
        writer.Write(Magic);
        writer.Write(Version);
        foreach (byte[] text in new[] { model.Name, Layout(model) }.Select(Encoding.UTF8.GetBytes))
        {
            writer.Write(text.Length);
            writer.Write(text);
        }

        writer.Write(estimate.Particles?.Count ?? 0);
        writer.Write(estimate.Time);
        writer.Write(estimate.Seed);
        writer.Write(estimate.Draws);
        foreach (double value in estimate.Mean.Concat(estimate.Covariance))
        {
            writer.Write(value);
        }

        for (int i = 0; i < estimate.Particles?.Count * model.States; i++)
        {
            writer.Write(estimate.Particles![i / model.States, i % model.States]);
        }
    }

    // Every version starts with the magic and its number, and ends with the checksum.
    private static string? CheckFrame(BinaryReader reader)
    {
        if (!reader.ReadBytes(Magic.Length).AsSpan().SequenceEqual(Magic))
        {
            return "is not a saved filter, or is damaged: it does not begin as one";
        }

        int version = reader.ReadInt32();
        long start = reader.BaseStream.Position;
        if (Checksum(reader.BaseStream, reader.BaseStream.Length - sizeof(uint)) != reader.ReadUInt32())
        {
            return "is damaged: its checksum does not match";
        }

        reader.BaseStream.Position = start;
        return version == Version ? null : $"has format version {version}, but this release reads only up to {Version}";
    }

    private static string? ReadContent(BinaryReader reader, ModelDescription model, Estimate estimate)
    {
        string Text() => Encoding.UTF8.GetString(reader.ReadBytes((int)Math.Min(reader.ReadInt32(), reader.BaseStream.Length)));
        (string name, string layout) = (Text(), Text());
        if (name != model.Name || layout != Layout(model))
        {
            return $"is of another model: it holds '{name}' ({layout}), and this filter runs '{model.Name}' ({Layout(model)})";
        }

        int particles = reader.ReadInt32(), own = estimate.Particles?.Count ?? 0;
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

        (estimate.Time, estimate.Seed, estimate.Draws) = (Number(), reader.ReadUInt64(), reader.ReadUInt64());
        foreach (double[] values in new[] { estimate.Mean, estimate.Covariance })
        {
            foreach (ref double value in values.AsSpan())
            {
                value = Number();
            }
        }

        for (int i = 0; i < particles * model.States; i++)
        {
            estimate.Particles![i / model.States, i % model.States] = Number();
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
