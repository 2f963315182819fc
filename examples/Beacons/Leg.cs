namespace DaruffGen.Examples;

/// <summary>What the odometry says of a short stretch of the path. Legs can be cut and joined.</summary>
/// <param name="Duration">In s.</param>
/// <param name="Moving">The seconds of that in which the robot was not at rest.</param>
/// <param name="Distance">In m.</param>
/// <param name="Turn">In rad.</param>
/// <param name="ExtraSlip">The variance that missing distances add, in m².</param>
/// <param name="ExtraVeer">The same for missing turns, in rad².</param>
internal readonly record struct Leg(double Duration, double Moving, double Distance, double Turn, double ExtraSlip, double ExtraVeer)
{
    // Noise densities while an increment is missing, in m²/s and rad²/s.
    private const double BlindSlip = 0.25, BlindVeer = 0.01;

    /// <summary>The leg that ends at each distinct time. A missing increment is taken at the last known rate.</summary>
    public static IEnumerable<(double End, Leg Leg)> Of(RobotLog log)
    {
        double start = log.Start;
        var rests = new RestDetector();
        Leg last = Rest(duration: 1);
        foreach (IGrouping<double, OdometryRow> rows in log.Odometry.GroupBy(row => row.Time))
        {
            last = Measured(rows.Sum(row => row.Distance), rows.Sum(row => row.Turn), expected: last.Lasting(rows.Key - start));
            start = rows.Key;
            yield return (rows.Key, rests.IsRest(last) ? Rest(last.Duration) : last);
        }
    }

    /// <summary>The same rates for another duration.</summary>
    public Leg Lasting(double seconds)
    {
        double share = seconds / Duration;
        return new Leg(seconds, share * Moving, share * Distance, share * Turn, share * ExtraSlip, share * ExtraVeer);
    }

    public Leg Then(Leg next) => new(
        Duration + next.Duration,
        Moving + next.Moving,
        Distance + next.Distance,
        Turn + next.Turn,
        ExtraSlip + next.ExtraSlip,
        ExtraVeer + next.ExtraVeer);

    private static Leg Rest(double duration) => new() { Duration = duration };

    private static Leg Measured(double distance, double turn, Leg expected) => new(
        Duration: expected.Duration,
        Moving: expected.Duration,
        Distance: double.IsNaN(distance) ? expected.Distance : distance,
        Turn: double.IsNaN(turn) ? expected.Turn : turn,
        ExtraSlip: double.IsNaN(distance) ? BlindSlip * expected.Duration : 0,
        ExtraVeer: double.IsNaN(turn) ? BlindVeer * expected.Duration : 0);
}
