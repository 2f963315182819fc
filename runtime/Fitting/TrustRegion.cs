namespace DaruffGen;

/// <summary>
/// Damps a step to the length over which the linear problem has proved good (Levenberg-Marquardt). Each unknown is measured by the
/// steepest slope that it has had, so units do not matter. The first step is not damped.
/// </summary>
internal sealed class TrustRegion(int unknowns)
{
    private const double LeastLogDamping = -16, MostLogDamping = 16;

    private readonly double[] scales = new double[unknowns];
    private double radius = double.PositiveInfinity;

    public double[] Step(LeastSquares problem)
    {
        for (int j = 0; j < unknowns; j++)
        {
            scales[j] = Math.Max(scales[j], problem.Lengths[j]);
        }

        double[] undamped = problem.Triangle.Solve();
        return Length(undamped) <= radius ? undamped : StepToEdge(problem.Triangle);
    }

    /// <summary>Takes the share of its predicted gain that a step achieved; NaN if the model failed there.</summary>
    public void Learn(double[] step, double share)
    {
        double length = Length(step);
        radius = share switch
        {
            > 0.75 => Math.Max(radius, 3 * length),
            > 0.25 => Math.Min(radius, 2 * length),
            > -1 => length / 2,
            _ => length / 5,
        };
    }

    // The length falls as the damping grows, so bisection finds the edge.
    private double[] StepToEdge(Triangle triangle)
    {
        double low = LeastLogDamping, high = MostLogDamping;
        while (high - low > 0.01)
        {
            double middle = (low + high) / 2;
            bool isInside = Length(Damped(triangle, middle)) <= radius;
            (low, high) = isInside ? (low, middle) : (middle, high);
        }

        return Damped(triangle, high);
    }

    private double[] Damped(Triangle triangle, double logDamping)
    {
        Triangle damped = triangle.Copy();
        for (int j = 0; j < unknowns; j++)
        {
            damped.AddSingle(j, Math.Pow(10, logDamping) * scales[j], 0);
        }

        return damped.Solve();
    }

    private double Length(double[] step) => step.Zip(scales).Aggregate(0.0, (sum, entry) => double.Hypot(sum, entry.First * entry.Second));
}
