namespace DaruffGen;

/// <summary>
/// Tells whether the samples of a step show all that the share of a far side does. A state that a surface holds still has no error,
/// however the forces on it change, so nothing else keeps its steps short.
/// </summary>
internal static class ShareSamples
{
    // What a polynomial may miss: of the share's distance from its bounds, of its range, and in any case.
    private const double OfDistance = 0.01, OfRange = 1e-3, Noise = 1e-9;

    private static readonly int[] Knots = [0, 2, 4, 6, 8, 10];
    private static readonly int[] Checks = [3, 5, 7];
    private static readonly double[] Weights = [.. Checks.SelectMany(check => Knots.Select(knot => Weight(knot, check)))];

    /// <param name="samples">A row for each of <see cref="Profile.Fractions"/>.</param>
    /// <param name="width">The length of a row.</param>
    /// <param name="share">The column of the share.</param>
    public static bool AreRough(ReadOnlySpan<double> samples, int width, int share)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (int point = 0; point < Profile.Count; point++)
        {
            least = Math.Min(least, samples[(point * width) + share]);
            most = Math.Max(most, samples[(point * width) + share]);
        }

        double distance = Math.Max(0, Math.Min(least, 1 - most));
        double allowed = (OfDistance * distance) + (OfRange * (most - least)) + Noise;
        for (int check = 0; check < Checks.Length; check++)
        {
            double miss = -samples[(Checks[check] * width) + share];
            for (int knot = 0; knot < Knots.Length; knot++)
            {
                miss += Weights[(check * Knots.Length) + knot] * samples[(Knots[knot] * width) + share];
            }

            if (Math.Abs(miss) > allowed)
            {
                return true;
            }
        }

        return false;
    }

    private static double Weight(int knot, int check)
    {
        ReadOnlySpan<double> at = Profile.Fractions;
        double weight = 1;
        foreach (int other in Knots)
        {
            weight *= other == knot ? 1 : (at[check] - at[other]) / (at[knot] - at[other]);
        }

        return weight;
    }
}
