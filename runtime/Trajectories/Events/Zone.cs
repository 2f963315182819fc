namespace DaruffGen;

/// <summary>The values within which an event's value may move without anything happening.</summary>
/// <param name="Side">1 for positive values, −1 for negative ones, and 0 for those that count as zero.</param>
/// <param name="Edge">The distance of its edge from zero.</param>
internal readonly record struct Zone(int Side, double Edge)
{
    /// <summary>Writes two margins, one of which is negative for a value outside the zone, or for one that is not a number.</summary>
    public void Margins(double value, Span<double> margins)
    {
        margins[0] = double.IsNaN(value) ? -1 : Side == 0 ? Edge - value : (Side * value) - Edge;
        margins[1] = Side == 0 && !double.IsNaN(value) ? Edge + value : 1;
    }
}
