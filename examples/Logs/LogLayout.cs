namespace DaruffGen.Examples;

/// <summary>Where a log's table starts and how it is separated.</summary>
/// <param name="Separator">The character between cells.</param>
/// <param name="Header">The column names as written; empty in a log without a header.</param>
/// <param name="HeaderLine">The line of the names.</param>
/// <param name="ReadAhead">The records after the header that were read while looking.</param>
internal sealed record LogLayout(char Separator, string[] Header, long HeaderLine, Queue<LogLine> ReadAhead)
{
    public const int MaxPreamble = 1000;

    /// <summary>Finds the line that names all the <paramref name="required"/> columns, below any titles and comments.</summary>
    public static LogLayout FindHeader(LogLines lines, string[] required)
    {
        LogLayout? best = null;
        int bestCount = -1;
        for (int seen = 0; seen < MaxPreamble && lines.Next() is LogLine line; seen++)
        {
            (char separator, string[] names, int count) = LogLine.Separators
                .Select(separator => (separator, names: WithoutEmptyTail(line.Uncommented.Split(separator))))
                .Select(split => (split.separator, split.names, count: required.Count(name => split.names.Any(cell => SameName(cell, name)))))
                .MaxBy(split => split.count);

            // A title or comment may list the columns too, so a later plain line that does takes its place.
            if (count > bestCount || (count == required.Length && !line.IsComment))
            {
                (best, bestCount) = (new LogLayout(separator, names, line.Number, []), count);
            }
            else if (bestCount == required.Length)
            {
                best!.ReadAhead.Enqueue(line);
                if (!line.IsComment && line.Split(best.Separator).Any(LogNumbers.IsNumber))
                {
                    break;
                }
            }
        }

        if (best is null)
        {
            throw new InputException($"{lines.Path}: the file is empty.");
        }

        string missing = string.Join(", ", required.Where(name => !best.Header.Any(cell => SameName(cell, name))));
        return bestCount == required.Length ? best
            : throw lines.Error(best.HeaderLine, bestCount == 0 ? $"no header was found. The table needs a line that names the columns {missing}." : $"the header has no column {missing}.");
    }

    /// <summary>Finds the first row that is mostly numbers, below any titles and comments.</summary>
    public static LogLayout FindFirstRow(LogLines lines)
    {
        for (int seen = 0; seen < MaxPreamble && lines.Next() is LogLine line; seen++)
        {
            foreach (char separator in line.IsComment ? "" : LogLine.Separators)
            {
                string[] cells = line.Split(separator);
                int numbers = cells.Count(LogNumbers.IsNumber);
                if (numbers >= 2 && 2 * numbers > cells.Count(cell => cell.Length > 0))
                {
                    return new LogLayout(separator, [], 0, new Queue<LogLine>([line]));
                }
            }
        }

        throw new InputException($"{lines.Path}: no row of numbers was found.");
    }

    /// <summary>Names match whatever their letter case, spaces, hyphens and underscores.</summary>
    public static bool SameName(string cell, string name) => Letters(cell).SequenceEqual(Letters(name));

    public static string[] WithoutEmptyTail(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];

    private static IEnumerable<char> Letters(string name) => name.Where(c => c is not (' ' or '_' or '-' or '\uFEFF')).Select(char.ToLowerInvariant);
}
