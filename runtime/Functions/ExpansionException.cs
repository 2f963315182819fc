using System.Globalization;

namespace DaruffGen;

/// <summary>
/// An operation was applied to a polynomial at a point where it has no Taylor expansion, such as a square root at zero.
/// </summary>
public sealed class ExpansionException : ArithmeticException
{
    /// <summary>Creates the exception with a message that names the operation and the point.</summary>
    public ExpansionException(string message)
        : base(message)
    {
    }

    /// <param name="operation">The name of the function.</param>
    /// <param name="point">The constant part of each operand.</param>
    /// <param name="place">Where the operation stands in the model, if known.</param>
    internal ExpansionException(string operation, ReadOnlySpan<double> point, string? place = null)
        : base($"{operation} has no Taylor expansion at {Describe(point)}{(place is null ? "" : $", in {place}")}.")
    {
    }

    private static string Describe(ReadOnlySpan<double> point)
    {
        string text = string.Join(", ", point.ToArray().Select(value => value.ToString(CultureInfo.InvariantCulture)));
        return point.Length == 1 ? text : $"({text})";
    }
}
