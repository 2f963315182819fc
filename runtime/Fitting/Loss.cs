namespace DaruffGen;

/// <summary>The cost of an observation as a function of d², its squared residual in σ. Beyond the gate it is constant.</summary>
/// <param name="Components">The number of values that are not missing.</param>
/// <param name="Degrees">Of Student's t; zero for Gaussian noise.</param>
/// <param name="Gate">The largest d² that is accepted; infinite for all.</param>
/// <param name="Scale">Multiplies the variance of the noise.</param>
/// <param name="Strength">Multiplies the cost.</param>
internal readonly record struct Loss(int Components, double Degrees, double Gate, double Scale = 1, double Strength = 1)
{
    private const double ApproachDegrees = 4;

    public bool ExpectsOutliers => Components > 0 && (Degrees > 0 || double.IsFinite(Gate));

    /// <summary>
    /// The weights of Student's t average 1, but its Fisher information is only this share of a Gaussian's of the same scale.
    /// </summary>
    public double Efficiency => Degrees == 0 ? 1 : (Degrees + Components) / (Degrees + Components + 2);

    /// <summary>Heavy tails of a given width and no gate, for a state so far off that outliers cannot yet be told apart.</summary>
    public Loss Widened(double scale, double strength) =>
        new(Components, Degrees > 0 ? Degrees : ApproachDegrees, double.PositiveInfinity, scale, strength);

    public bool Rejects(double square) => square > Gate;

    /// <summary>Twice the negative log-likelihood, less its value at zero.</summary>
    public double Cost(double square)
    {
        double counted = Math.Min(square, Gate) / Scale;
        return Strength * (Degrees == 0 ? counted : (Degrees + Components) * LogOnePlus(counted / Degrees));
    }

    /// <summary>The slope of <see cref="Cost"/>.</summary>
    public double Weight(double square)
    {
        if (Rejects(square))
        {
            return 0;
        }

        return Strength * (Degrees == 0 ? 1 / Scale : (Degrees + Components) / (Degrees * Scale + square));
    }

    private static double LogOnePlus(double x) => x < 1 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);
}
