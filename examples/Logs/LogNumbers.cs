using System.Globalization;

namespace DaruffGen.Examples;

/// <summary>Reads the numbers of one file, which may use a decimal point or a decimal comma but not both.</summary>
internal sealed class LogNumbers
{
    private (char Mark, long Line)? firstMark;

    public static bool IsNumber(string cell) => TryParse(cell, out double value) && double.IsFinite(value);

    /// <summary>Reads a cell, NaN if it is missing. Returns what is wrong with it, or null.</summary>
    public string? Read(string cell, long line, out double value)
    {
        if (cell.Length == 0)
        {
            value = double.NaN;
            return null;
        }

        if (!TryParse(cell, out value))
        {
            return "is not a number. Write it without units or thousands separators, or leave the cell empty if the value is missing.";
        }

        if (double.IsInfinity(value))
        {
            return "is not a finite number.";
        }

        int at = cell.AsSpan().IndexOfAny('.', ',');
        if (at < 0)
        {
            return null;
        }

        firstMark ??= (cell[at], line);
        return firstMark.Value.Mark == cell[at] ? null
            : $"is ambiguous, because line {firstMark.Value.Line} has '{firstMark.Value.Mark}' as its decimal mark. Use one mark, and no thousands separators.";
    }

    private static bool TryParse(string cell, out double value) =>
        double.TryParse(cell.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
