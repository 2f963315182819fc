namespace DaruffGen;

/// <summary>The spacing of doubles. For a time it is one tick of the clock.</summary>
internal static class LastDigit
{
    public static double Of(double value) => Math.BitIncrement(Math.Abs(value)) - Math.Abs(value);
}
