namespace DaruffGen.Examples;

/// <summary>The prior of a robot that may be anywhere near the beacons, with any heading.</summary>
internal sealed record Anywhere(double[] Mean, double[] Covariance)
{
    private const double RangeScaleSigma = 0.1, TurnScaleSigma = 0.02;

    // In rad/s.
    private const double TurnBiasSigma = 0.01;

    // In m.
    private const double LeverSigma = 0.3, LeastRadius = 5;

    // So many ranges tell how far "near" is.
    private const int FirstRanges = 9;

    public static Anywhere Near(RobotLog log)
    {
        Beacon[] heard = [.. log.Ranges.Select(row => row.Beacon).Distinct()];
        double x = heard.Average(beacon => beacon.X);
        double y = heard.Average(beacon => beacon.Y);
        double field = heard.Max(beacon => double.Hypot(beacon.X - x, beacon.Y - y));
        double reach = Statistics.Median(log.Ranges.Take(FirstRanges).Select(row => row.Range));
        double radius = Math.Max(LeastRadius, Math.Max(field, reach));

        // Wrapped around the circle, a Gaussian with σ = π is even to 1.5%.
        double[] sigmas = [radius, radius, Math.PI, RangeScaleSigma, TurnBiasSigma, TurnScaleSigma, LeverSigma];
        return new Anywhere([x, y, 0, 1, 0, 0, 0], DaruffGen.Covariance.FromSigmas(sigmas));
    }
}
