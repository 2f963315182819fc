namespace DaruffGen.Examples;

/// <summary>Scores span many powers of ten, and are all written in a few characters.</summary>
internal static class Digits
{
    public static string Of(double score) => score switch
    {
        double.NaN => "-",
        0 => "0",
        < 0.005 or >= 1e5 => $"{score:0.0e0}",
        < 10 => $"{score:F2}",
        _ => $"{score:F0}",
    };
}
