namespace DaruffGen.Examples;

/// <summary>
/// A robot on a plane, with odometry and radio ranges to beacons. The state is its pose, the scale of the ranges, and the bias and the
/// scale error of the measured turn rate. All noise grows with distance or time, so the rate of a log does not matter.
/// </summary>
[FilterModel(States = States, Order = 2, Angles = [Heading])]
internal sealed partial class WheeledRobot
{
    public const int States = 6;
    public const int X = 0, Y = 1, Heading = 2, RangeScale = 3, TurnBias = 4, TurnScale = 5;

    /// <summary>In m.</summary>
    public const double RangeSigma = 0.6;

    // Variances of each coordinate, in m², and of the heading, in rad².
    private const double SlipPerMetre = 2e-3, SlipPerSecond = 1e-5;
    private const double VeerPerRadian = 1e-5, VeerPerSecond = 1e-5;

    // Of the turn rate's bias, in (rad/s)².
    private const double DriftPerSecond = 1e-9;

    // Radios are never at quite the same height, in m. That rounds the tip of the cone, where a range would have no slope.
    private const double Height = 0.1;

    /// <summary>What the odometry says of the present interval.</summary>
    public Leg Leg { get; set; }

    [Dynamics(Discrete = true)]
    public void Drive(ReadOnlySpan<double> x, Span<double> next, double step)
    {
        double measuredTurn = Leg.TurnRate * step;
        double moving = Leg.IsRest ? 0 : step;
        double turn = (measuredTurn * (1 + x[TurnScale])) + (x[TurnBias] * moving);
        double chord = Leg.Speed * step * (1 - (measuredTurn * measuredTurn / 24));
        double course = x[Heading] + (turn / 2);
        x.CopyTo(next);
        next[X] += chord * Math.Cos(course);
        next[Y] += chord * Math.Sin(course);
        next[Heading] += turn;
    }

    [ProcessNoise]
    public void Slip(ReadOnlySpan<double> x, NoiseMatrix covariance, double step)
    {
        double slip = (SlipPerMetre * Math.Abs(Leg.Speed)) + SlipPerSecond + Leg.ExtraSlip;
        double veer = (VeerPerRadian * Math.Abs(Leg.TurnRate)) + VeerPerSecond + Leg.ExtraVeer;
        covariance[X, X] = slip * step;
        covariance[Y, Y] = slip * step;
        covariance[Heading, Heading] = veer * step;
        covariance[TurnBias, TurnBias] = DriftPerSecond * step;
    }

    [Measurement]
    public static double Range(ReadOnlySpan<double> x, (double X, double Y) beacon)
    {
        double east = x[X] - beacon.X, north = x[Y] - beacon.Y;
        return x[RangeScale] * Math.Sqrt((east * east) + (north * north) + (Height * Height));
    }
}
