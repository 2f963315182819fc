namespace DaruffGen.Examples;

internal sealed record RangeMoments(double MeanX, double MeanY, double VarianceX, double CovarianceXy, double VarianceY, double RadialSigma)
{
    public static RangeMoments Of(RangeResult result) => Of([.. result.Particles.Select(point => (point.X, point.Y, 1.0))]);

    public static RangeMoments Of(IReadOnlyList<(double X, double Y, double Weight)> points)
    {
        double total = points.Sum(point => point.Weight);
        double Mean(Func<double, double, double> of) => points.Sum(point => point.Weight * of(point.X, point.Y)) / total;

        double meanX = Mean((x, _) => x), meanY = Mean((_, y) => y), radius = Mean(double.Hypot);
        return new RangeMoments(
            meanX,
            meanY,
            Mean((x, _) => (x - meanX) * (x - meanX)),
            Mean((x, y) => (x - meanX) * (y - meanY)),
            Mean((_, y) => (y - meanY) * (y - meanY)),
            Math.Sqrt(Mean((x, y) => Math.Pow(double.Hypot(x, y) - radius, 2))));
    }
}
