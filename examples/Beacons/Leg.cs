namespace DaruffGen.Examples;

/// <summary>The robot's motion from one odometry time to the next, at even rates, so that a range may cut it anywhere.</summary>
/// <param name="Start">In s.</param>
/// <param name="End">In s.</param>
/// <param name="Speed">In m/s.</param>
/// <param name="TurnRate">In rad/s.</param>
/// <param name="ExtraSlip">The noise density that a missing distance adds, in m²/s.</param>
/// <param name="ExtraVeer">The same for a missing turn, in rad²/s.</param>
internal readonly record struct Leg(double Start, double End, double Speed, double TurnRate, double ExtraSlip, double ExtraVeer)
{
    // In m/s and rad/s. At rest the wheels count their jitter as forward motion and the gyro its bias as a turn. A long rest would add
    // those up to metres and whole circles.
    private const double SlowestSpeed = 0.03, SlowestSpin = 0.03;

    // How far a rate may be from the last known one, in m/s and rad/s, and for how many seconds it stays so.
    private const double SpeedDoubt = 0.5, TurnDoubt = 0.1, DoubtLasts = 1;

    public bool IsRest => Speed == 0 && TurnRate == 0 && ExtraSlip == 0 && ExtraVeer == 0;

    public double Length => Math.Abs(Speed) * (End - Start);

    /// <summary>One leg for each distinct time. A missing increment is taken at the last known rate.</summary>
    public static IEnumerable<Leg> Of(RobotLog log)
    {
        var last = new Leg(log.Start, log.Start, 0, 0, 0, 0);
        foreach (IGrouping<double, OdometryRow> rows in log.Odometry.GroupBy(row => row.Time))
        {
            double duration = rows.Key - last.End;
            double speed = rows.Sum(row => row.Distance) / duration;
            double turnRate = rows.Sum(row => row.Turn) / duration;
            bool rests = Math.Abs(speed) < SlowestSpeed && Math.Abs(turnRate) < SlowestSpin;
            last = rests ? new Leg(last.End, rows.Key, 0, 0, 0, 0) : last.Next(rows.Key, speed, turnRate);
            yield return last;
        }
    }

    private Leg Next(double end, double speed, double turnRate) => new(
        Start: End,
        End: end,
        Speed: double.IsNaN(speed) ? Speed : speed,
        TurnRate: double.IsNaN(turnRate) ? TurnRate : turnRate,
        ExtraSlip: double.IsNaN(speed) ? SpeedDoubt * SpeedDoubt * DoubtLasts : 0,
        ExtraVeer: double.IsNaN(turnRate) ? TurnDoubt * TurnDoubt * DoubtLasts : 0);
}
