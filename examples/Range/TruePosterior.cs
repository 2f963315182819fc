namespace DaruffGen.Examples;

/// <summary>The exact posterior of the range example. Along any ray from the origin, its logarithm is a parabola in the radius.</summary>
internal static class TruePosterior
{
    private const int Rays = 720;
    private const int PointsPerRay = 49;
    private const double SigmasPerPoint = 0.33;

    private static readonly Ray[] Fan = [.. Enumerable.Range(0, Rays).Select(ray => Along(Math.Tau * ray / Rays))];

    /// <summary>By the trapezoid rule in polar coordinates, which converges geometrically for this integrand.</summary>
    public static RangeMoments Moments { get; } = RangeMoments.Of([..
        from ray in Fan
        from point in Enumerable.Range(-PointsPerRay / 2, PointsPerRay)
        let deviation = point * SigmasPerPoint
        let radius = ray.Peak + (deviation * ray.Width)
        select (radius * ray.Cos, radius * ray.Sin, radius * ray.Width * Math.Exp(ray.LogDensity - (deviation * deviation / 2)))]);

    /// <summary>The curve on which the density has fallen from its peak as a Gaussian's has at <paramref name="sigmas"/>.</summary>
    public static IEnumerable<(double X, double Y)> Contour(double sigmas)
    {
        double level = Fan.Max(ray => ray.LogDensity) - (sigmas * sigmas / 2);
        (double X, double Y) Crossing(Ray ray, int side)
        {
            double radius = ray.Peak + (side * ray.Width * Math.Sqrt(2 * (ray.LogDensity - level)));
            return (radius * ray.Cos, radius * ray.Sin);
        }

        List<Ray> crossed = [.. Fan.Where(ray => ray.LogDensity >= level)];
        return [.. crossed.Select(ray => Crossing(ray, 1)), .. Enumerable.Reverse(crossed).Select(ray => Crossing(ray, -1)), Crossing(crossed[0], 1)];
    }

    private static Ray Along(double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        const double Rho = RangeCase.Correlation, Determinant = 1 - (Rho * Rho), Precision = 1 / (RangeCase.Sigma * RangeCase.Sigma);

        // Prior times likelihood is exp(b r − a r²/2), up to a constant.
        double a = ((1 - (2 * Rho * cos * sin)) / Determinant) + Precision;
        double b = (RangeCase.MeanX * (cos - (Rho * sin)) / Determinant) + (Precision * RangeCase.Range);
        return new Ray(cos, sin, b / a, 1 / Math.Sqrt(a), b * b / (2 * a));
    }

    private sealed record Ray(double Cos, double Sin, double Peak, double Width, double LogDensity);
}
