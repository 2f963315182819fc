using System.Globalization;

namespace DaruffGen.Examples;

/// <summary>Writes rows as they come. Numbers read back exactly, and NaN is an empty cell.</summary>
internal sealed class CsvWriter : IDisposable
{
    private readonly TextWriter writer;
    private readonly int width;
    private int cells;

    public CsvWriter(TextWriter writer, ReadOnlySpan<string> columns)
    {
        this.writer = writer;
        width = columns.Length;
        foreach (string column in columns)
        {
            Text(column);
        }

        EndRow();
    }

    /// <summary>Writes the rest of a row and ends it.</summary>
    public void Row(params ReadOnlySpan<double> values) => Numbers(values).EndRow();

    public CsvWriter Numbers(params ReadOnlySpan<double> values)
    {
        Span<char> digits = stackalloc char[32];
        foreach (double value in values)
        {
            value.TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture);
            Cell(double.IsNaN(value) ? [] : digits[..length]);
        }

        return this;
    }

    public CsvWriter Text(string text)
    {
        Cell(text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
        return this;
    }

    public void EndRow()
    {
        if (cells != width)
        {
            throw new InvalidOperationException($"A row has {cells} cells under {width} columns.");
        }

        writer.Write('\n');
        cells = 0;
    }

    public void Dispose() => writer.Dispose();

    private void Cell(ReadOnlySpan<char> text)
    {
        if (cells++ > 0)
        {
            writer.Write(',');
        }

        writer.Write(text);
    }
}
