using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace DaruffGen.Examples;

/// <summary>One record of a log, which spans several lines of the file if a quoted cell does.</summary>
internal readonly partial record struct LogLine(long Number, string Text)
{
    /// <summary>In order of preference: a comma may be a decimal mark, and a space may be padding.</summary>
    public const string Separators = "\t;,| ";

    public bool IsComment => CommentMark().IsMatch(Text);

    /// <summary>NumPy writes its header as a comment.</summary>
    public LogLine Uncommented => this with { Text = CommentMark().Replace(Text, "$1") };

    public string[] Split(char separator)
    {
        if (separator == ' ')
        {
            return [.. Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))];
        }

        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, Unescape = true, Trim = SepTrim.All };
        using SepReader reader = options.FromText(Text);
        string[] cells = new string[reader.MoveNext() ? reader.Current.ColCount : 0];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = reader.Current[i].Span.Trim().ToString();
        }

        return cells;
    }

    // A spreadsheet's #DIV/0!, #N/A or ##### in the first column is a broken row, which must not vanish as a comment.
    [GeneratedRegex("""^ *("?)(?:#(?!N/A|[A-Z/0]+[!?]|#{2,}"?[,;\t])|//|%|```) *""")]
    private static partial Regex CommentMark();
}
