namespace DaruffGen;

/// <summary>How the steps of an <see cref="Approach"/> shrink.</summary>
/// <param name="ratio">Of each step to the one before. A negative one interpolates between both sides of the point.</param>
/// <param name="degree">The highest degree of interpolation.</param>
internal sealed class Pace(double ratio, int degree)
{
    public static Pace BothSides { get; } = new(-0.89, 24);

    /// <summary>For high orders, which only the far steps leave accurate. It magnifies their rounding more.</summary>
    public static Pace Slow { get; } = new(-0.95, 48);

    public static Pace OneSide { get; } = new(0.75, 12);

    public double Ratio => ratio;

    /// <summary>The factor of each degree in Neville's scheme.</summary>
    public double[] Weights { get; } = [.. Enumerable.Range(0, degree + 1).Select(k => 1 / (Math.Pow(ratio, -k) - 1))];
}
