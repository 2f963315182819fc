namespace DaruffGen.Examples;

/// <summary>Streams the rows of a table as people save it. Columns are zero-based here and count from one in messages.</summary>
/// <example><code>
/// using var log = LogReader.Open(path, "time", "x");
/// int time = log.Column("time"), x = log.Column("x");
/// while (log.Read()) { Use(log.Time(time), log.Number(x)); }
/// </code></example>
internal sealed class LogReader : IDisposable
{
    private const int LongestQuotation = 40;

    private readonly LogLines lines;
    private readonly LogLayout layout;
    private readonly LogNumbers numbers = new();
    private string[] cells = [];
    private double lastTime = double.NegativeInfinity;
    private bool firstColumnIsRead;

    private LogReader(string path, Func<LogLines, LogLayout> findLayout)
    {
        lines = new LogLines(path);
        try
        {
            layout = findLayout(lines);
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    /// <summary>The line of the file on which the current row starts.</summary>
    public long Line { get; private set; }

    /// <summary>The number of rows read so far.</summary>
    public long Rows { get; private set; }

    /// <summary>The number of cells in the current row, up to the last one that is not empty.</summary>
    public int Count => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    /// <summary>Opens a log whose header names at least the <paramref name="required"/> columns.</summary>
    public static LogReader Open(string path, params string[] required) => new(path, lines => LogLayout.FindHeader(lines, required));

    /// <summary>Opens a log whose cells are known by position, and whose rows may differ in length.</summary>
    public static LogReader OpenHeaderless(string path) => new(path, LogLayout.FindFirstRow);

    public int Column(string name) => Find(name) ?? throw lines.Error(layout.HeaderLine, $"the header has no column {name}.");

    public int[] Columns(params string[] names) => [.. names.Select(Column)];

    /// <summary>The position of an optional column, or null.</summary>
    public int? Find(string name)
    {
        int[] matches = [.. Enumerable.Range(0, layout.Header.Length).Where(column => LogLayout.SameName(layout.Header[column], name))];
        firstColumnIsRead |= matches is [0];
        return matches switch
        {
            [] => null,
            [int column] => column,
            _ => throw lines.Error(layout.HeaderLine, $"column {matches[0] + 1} and column {matches[1] + 1} are both called {name}."),
        };
    }

    /// <summary>Moves to the next row. A log without any row is an error.</summary>
    public bool Read()
    {
        while ((layout.ReadAhead.TryDequeue(out LogLine early) ? early : lines.Next()) is LogLine line)
        {
            Line = line.Number;
            cells = line.Split(layout.Separator);
            if (line.IsComment)
            {
                CheckComment();
            }
            else if (Count > 0)
            {
                CheckWidth();
                Rows++;
                return true;
            }
        }

        return Rows > 0 ? false : throw lines.Error(layout.HeaderLine, "there are no rows below the header.");
    }

    public string Text(int column) => column < cells.Length ? cells[column] : throw Error(column, $"the row ends after {cells.Length} cells.");

    /// <summary>The number in a cell, or NaN if the cell is empty or says NaN.</summary>
    public double Number(int column) =>
        numbers.Read(Text(column), Line, out double value) is string problem ? throw Error(column, $"{Quote(column)} {problem}") : value;

    public void Numbers(ReadOnlySpan<int> columns, Span<double> values)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            values[i] = Number(columns[i]);
        }
    }

    /// <summary>A number that may not be missing.</summary>
    public double Required(int column) => Number(column) is var value && double.IsNaN(value) ? throw Error(column, "the value is missing.") : value;

    /// <summary>A number that may not be missing, nor less than the one this method last returned.</summary>
    public double Time(int column)
    {
        double time = Required(column);
        return lastTime = time >= lastTime ? time : throw Error(column, $"time goes backwards, from {lastTime} to {time}.");
    }

    /// <summary>A cell as it may be shown in a one-line message.</summary>
    public string Quote(int column) =>
        $"'{string.Concat(Text(column).Take(LongestQuotation).Select(c => char.IsControl(c) ? ' ' : c))}{(Text(column).Length > LongestQuotation ? "..." : "")}'";

    /// <summary>An error about the current row, such as a filter's refusal of it.</summary>
    public InputException Error(string message) => lines.Error(Line, message);

    public InputException Error(int column, string message) =>
        new($"{lines.Path}, line {Line}, column {column + 1}{(column < layout.Header.Length ? $" ({layout.Header[column]})" : "")}: {message}");

    public void Dispose() => lines.Dispose();

    private void CheckWidth()
    {
        int width = layout.Header.Length;
        if (width > 0 && Count > width)
        {
            throw Error(width, $"the row has {Count} cells but the header has {width}.{(layout.Separator == ',' ? " Decimal commas need semicolons or tabs between cells." : "")}");
        }

        if (cells.Length < width)
        {
            throw Error(cells.Length, $"the row has {cells.Length} cells but the header has {width}.");
        }
    }

    // In a column of notes or labels, "#3" is as likely to be a value as the start of a comment.
    private void CheckComment()
    {
        if (!firstColumnIsRead && cells.Length == layout.Header.Length && cells.Skip(1).Count(LogNumbers.IsNumber) > 1)
        {
            throw Error(0, $"{Quote(0)} is ambiguous: this may be a comment or a row. Delete the line or its comment mark.");
        }
    }
}
