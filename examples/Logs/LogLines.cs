using System.Text;

namespace DaruffGen.Examples;

/// <summary>Decodes a file and cuts it into records of bounded length.</summary>
internal sealed class LogLines : IDisposable
{
    public const int MaxLength = 65_536;

    private readonly StreamReader reader;
    private readonly StringBuilder text = new();
    private long line = 1;
    private bool afterReturn;

    public LogLines(string path)
    {
        Path = path;
        try
        {
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            reader = new StreamReader(stream, UnmarkedEncoding(stream), detectEncodingFromByteOrderMarks: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file." : File.Exists(path) ? failure.Message : "no such file.";
            throw new InputException($"{path}: {cause}");
        }
    }

    public string Path { get; }

    /// <summary>Returns the next record that is not blank, or null at the end of the file.</summary>
    public LogLine? Next()
    {
        while (!reader.EndOfStream)
        {
            LogLine record = ReadRecord();
            if (!string.IsNullOrWhiteSpace(record.Text))
            {
                return record;
            }
        }

        return null;
    }

    public InputException Error(long number, string message) => new($"{Path}, line {number}: {message}");

    public void Dispose() => reader.Dispose();

    // UTF-16 without a byte-order mark shows in the zero half of its first character.
    private static Encoding UnmarkedEncoding(FileStream stream)
    {
        if (!stream.CanSeek)
        {
            return Encoding.UTF8;
        }

        (int first, int second) = (stream.ReadByte(), stream.ReadByte());
        stream.Position = 0;
        return (first, second) switch { (not 0, 0) => Encoding.Unicode, (0, not 0) => Encoding.BigEndianUnicode, _ => Encoding.UTF8 };
    }

    private LogLine ReadRecord()
    {
        text.Clear();
        long start = line;
        bool quoted = false;
        for (int next = Read(); next >= 0; next = Read())
        {
            char c = (char)next;
            if (c == '\n' && (!quoted || IsBareComment()))
            {
                return new LogLine(start, text.ToString());
            }

            if (c == '"')
            {
                // A quote inside a cell, as in 5" disc, would make the CSV parser swallow the separators after it.
                bool stray = !quoted && text.Length > 0 && text[^1] != '"' && !AtCellStart();
                (c, quoted) = stray ? ('″', false) : (c, !quoted);
            }

            if (text.Append(c).Length > MaxLength)
            {
                throw Error(start, quoted ? $"a quote is still open after {MaxLength} characters." : $"the line is longer than the limit of {MaxLength} characters.");
            }
        }

        return quoted && !IsBareComment() ? throw Error(start, "a quote opens here and is never closed.") : new LogLine(start, text.ToString());
    }

    private bool IsBareComment() => text[0] != '"' && new LogLine(line, text.ToString(0, Math.Min(text.Length, 32))).IsComment;

    private bool AtCellStart()
    {
        int last = text.Length - 1;
        while (last >= 0 && text[last] == ' ')
        {
            last--;
        }

        return last < 0 || LogLine.Separators.Contains(text[last], StringComparison.Ordinal);
    }

    // Gives every kind of line end as \n.
    private int Read()
    {
        int next = reader.Read();
        if (afterReturn && next == '\n')
        {
            next = reader.Read();
        }

        afterReturn = next == '\r';
        if (next is '\r' or '\n')
        {
            line++;
            return '\n';
        }

        return next == 0 ? throw Error(line, "this is not a text file (it holds a zero byte). Save it as CSV.") : next;
    }
}
