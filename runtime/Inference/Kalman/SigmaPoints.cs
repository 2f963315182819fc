namespace DaruffGen;

/// <summary>
/// The mean of a Gaussian and a pair of points at ±√3 along each column of its square root (Julier's set for n + κ = 3), and what their
/// images under a function tell of it. Each column's curvature counts on its own, as in the divided-difference filter of Nørgaard, Poulsen
/// and Ravn. So a covariance is never indefinite, and that of a sum of squares is exact.
/// </summary>
internal sealed class SigmaPoints(int states, int outputs)
{
    // The share of the way to the points at which the slopes of angles are probed, and the most stages in which that way is gone.
    private const double Near = 1.0 / 1024, MostStages = 4096;

    private static readonly double Reach = Math.Sqrt(3);

    private readonly Ensemble earlier = new(outputs, (2 * states) + 1);

    /// <summary>The mean, and then each pair.</summary>
    public Ensemble Points { get; } = new(states, (2 * states) + 1);

    /// <summary>The function's values at the points, to be written before <see cref="Reduce"/>.</summary>
    public Ensemble Images { get; } = new(outputs, (2 * states) + 1);

    public double[] Mean { get; } = new double[outputs];

    /// <summary>The part of the images' square root that is linear in the points, with a column for each of theirs.</summary>
    public double[] Carried { get; } = new double[outputs * states];

    /// <summary>The part of it that comes from curvature.</summary>
    public double[] Bends { get; } = new double[outputs * states];

    public void Place(ReadOnlySpan<double> mean, ReadOnlySpan<double> root, double share = 1)
    {
        for (int i = 0; i < states; i++)
        {
            Points[0, i] = mean[i];
            for (int column = 0; column < states; column++)
            {
                Points[(2 * column) + 1, i] = mean[i] + (share * Reach * root[(i * states) + column]);
                Points[(2 * column) + 2, i] = mean[i] - (share * Reach * root[(i * states) + column]);
            }
        }

        Points.Pad();
    }

    /// <summary>
    /// Places the points, evaluates a function and reduces the images. An output that is an angle is followed out from the mean, in stages
    /// of about a radian, so it keeps its whole turns however wide the Gaussian is.
    /// </summary>
    public void Transform(ISigmaFunction function, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, ReadOnlySpan<int> angles)
    {
        int stages = 1;
        if (!angles.IsEmpty)
        {
            Place(mean, root, Near);
            function.Evaluate(Points, Images);
            stages = (int)Math.Clamp(Math.Ceiling(LargestTurn(angles) / Near), 1, MostStages);
        }

        for (int stage = 1; stage <= stages; stage++)
        {
            Place(mean, root, (double)stage / stages);
            function.Evaluate(Points, Images);
            foreach (int angle in angles)
            {
                for (int point = 1; point < Images.Count; point++)
                {
                    earlier[point, angle] = TurnTo(stage == 1 ? Images[0, angle] : earlier[point, angle], point, angle);
                }
            }
        }

        Reduce();
    }

    /// <summary>Puts the images of a state that is an angle as far from the first as its points were, to within half a turn.</summary>
    public void Unwrap(int state)
    {
        for (int point = 1; point < Images.Count; point++)
        {
            TurnTo(Images[0, state] + Points[point, state] - Points[0, state], point, state);
        }
    }

    public void Reduce()
    {
        for (int i = 0; i < outputs; i++)
        {
            double centre = Images[0, i], shift = 0;
            for (int column = 0; column < states; column++)
            {
                double ahead = Images[(2 * column) + 1, i] - centre, behind = Images[(2 * column) + 2, i] - centre;
                double curvature = (ahead + behind) / (2 * Reach * Reach);
                Carried[(i * states) + column] = (ahead - behind) / (2 * Reach);
                Bends[(i * states) + column] = Math.Sqrt(2) * curvature;
                shift += curvature;
            }

            Mean[i] = centre + shift;
        }
    }

    /// <summary>The σ that curvature adds to an output.</summary>
    public double BendOf(int output) => Math.Sqrt(Vectors.Dot(Bends.AsSpan(output * states, states), Bends.AsSpan(output * states)));

    private double TurnTo(double expected, int point, int output) =>
        Images[point, output] -= Math.Tau * Math.Round((Images[point, output] - expected) / Math.Tau);

    private double LargestTurn(ReadOnlySpan<int> angles)
    {
        double largest = 0;
        foreach (int angle in angles)
        {
            for (int point = 1; point < Images.Count; point++)
            {
                largest = double.MaxNumber(largest, Math.Abs(DaMath.WrapAngle(Images[point, angle] - Images[0, angle])));
            }
        }

        return largest;
    }
}
