namespace DaruffGen;

/// <summary>
/// The mean of a Gaussian and a pair of points at ±√3 along each column of its square root (Julier's set for n + κ = 3), and what their
/// images under a function tell of it. Each column's curvature counts on its own, as in the divided-difference filter of Nørgaard, Poulsen
/// and Ravn. So a covariance is never indefinite, and that of a sum of squares is exact.
/// </summary>
internal sealed class SigmaPoints(int states, int outputs)
{
    private static readonly double Reach = Math.Sqrt(3);

    /// <summary>The mean, and then each pair.</summary>
    public Ensemble Points { get; } = new(states, (2 * states) + 1);

    /// <summary>The function's values at the points, to be written before <see cref="Reduce"/>.</summary>
    public Ensemble Images { get; } = new(outputs, (2 * states) + 1);

    public double[] Mean { get; } = new double[outputs];

    /// <summary>The part of the images' square root that is linear in the points, with a column for each of theirs.</summary>
    public double[] Carried { get; } = new double[outputs * states];

    /// <summary>The part of it that comes from curvature.</summary>
    public double[] Bends { get; } = new double[outputs * states];

    public void Place(ReadOnlySpan<double> mean, ReadOnlySpan<double> root)
    {
        for (int i = 0; i < states; i++)
        {
            Points[0, i] = mean[i];
            for (int column = 0; column < states; column++)
            {
                Points[(2 * column) + 1, i] = mean[i] + (Reach * root[(i * states) + column]);
                Points[(2 * column) + 2, i] = mean[i] - (Reach * root[(i * states) + column]);
            }
        }

        Points.Pad();
    }

    /// <summary>Puts the images of an angle on the turn of the first. An angle that is a state keeps the distance that its points had.</summary>
    public void Unwrap(int output, bool isState)
    {
        for (int point = 1; point < Images.Count; point++)
        {
            double expected = Images[0, output] + (isState ? Points[point, output] - Points[0, output] : 0);
            Images[point, output] -= Math.Tau * Math.Round((Images[point, output] - expected) / Math.Tau);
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
}
