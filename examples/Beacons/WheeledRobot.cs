namespace DaruffGen.Examples;

/// <summary>
/// A robot on a plane, with odometry and radio ranges to beacons. The state is the place of its radio, its heading, the scale of the
/// ranges, the bias and the scale error of the measured turn rate, and how far the radio is ahead of the axle. All noise grows with
/// distance, turn or time, so the rate of a log does not matter.
/// </summary>
[FilterModel(States = States, Order = 2, Angles = [Heading])]
internal sealed partial class WheeledRobot
{
    public const int States = 7;
    public const int X = 0, Y = 1, Heading = 2, RangeScale = 3, TurnBias = 4, TurnScale = 5, Lever = 6;

    /// <summary>In m.</summary>
    public const double RangeSigma = 0.6;

    // Variances of each coordinate, in m², and of the heading, in rad².
    private const double SlipPerMetre = 2e-3, SlipPerSecond = 1e-5;
    private const double VeerPerRadian = 1e-5, VeerPerSecond = 1e-5;

    // Of the turn rate's bias, in (rad/s)².
    private const double DriftPerSecond = 1e-9;

    // Radios are never at quite the same height, in m. That rounds the tip of the cone, where a range would have no slope.
    private const double Height = 0.1;

    /// <summary>The odometry of the next prediction.</summary>
    public Leg Leg { get; set; }

    /// <summary>The variance that the leg adds to each coordinate, in m².</summary>
    public double Slip => (SlipPerMetre * Math.Abs(Leg.Distance)) + (SlipPerSecond * Leg.Duration) + Leg.ExtraSlip;

    /// <summary>The axle follows an arc, and the radio swings about it.</summary>
    [Dynamics(Discrete = true)]
    public void Drive(ReadOnlySpan<double> x, Span<double> next)
    {
        double turn = (Leg.Turn * (1 + x[TurnScale])) + (x[TurnBias] * Leg.Moving);
        double chordPerArc = 1 - (Leg.Turn * Leg.Turn / 24);
        double ahead = chordPerArc * Leg.Distance;
        double left = chordPerArc * turn * x[Lever];
        double course = x[Heading] + (turn / 2);
        x.CopyTo(next);
        next[X] += (ahead * Math.Cos(course)) - (left * Math.Sin(course));
        next[Y] += (ahead * Math.Sin(course)) + (left * Math.Cos(course));
        next[Heading] += turn;
    }

    [ProcessNoise]
    public void Wander(NoiseMatrix covariance)
    {
        covariance[X, X] = Slip;
        covariance[Y, Y] = Slip;
        covariance[Heading, Heading] = (VeerPerRadian * Math.Abs(Leg.Turn)) + (VeerPerSecond * Leg.Duration) + Leg.ExtraVeer;
        covariance[TurnBias, TurnBias] = DriftPerSecond * Leg.Duration;
    }

    [Measurement]
    public static double Range(ReadOnlySpan<double> x, (double X, double Y) beacon)
    {
        double east = x[X] - beacon.X, north = x[Y] - beacon.Y;
        return x[RangeScale] * Math.Sqrt((east * east) + (north * north) + (Height * Height));
    }
}
