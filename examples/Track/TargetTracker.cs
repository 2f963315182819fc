namespace DaruffGen.Examples;

/// <summary>Follows one target from its first position on, whichever sensor gives that.</summary>
internal sealed class TargetTracker
{
    public const double LidarSigma = 0.15, RangeSigma = 0.3, BearingSigma = 0.03, RangeRateSigma = 0.3;

    // The prior σ of each component of the velocity, in m/s, and of the turn rate, in rad/s.
    private const double SpeedSigma = 5, TurnSigma = 0.3;

    // After this many seconds unseen, the target may have turned any way at all, and the track starts anew.
    private const double LongestSilence = 3;

    private readonly TurnModel model = new();
    private readonly FilterFactory factory;
    private readonly Sensor lidar, radar, fix;
    private IFilter? filter;
    private double origin;
    private double lastSeen;

    public TargetTracker(FilterFactory factory)
    {
        this.factory = factory;
        lidar = model.LidarSensor(Covariance.FromSigmas(LidarSigma, LidarSigma));
        radar = model.RadarSensor(Covariance.FromSigmas(RangeSigma, BearingSigma, RangeRateSigma));
        fix = model.LidarSensor(Covariance.FromSigmas(RangeSigma, RangeSigma));
    }

    /// <summary>The estimate of x, y, vx and vy at the time of this row; NaN until a position has been seen.</summary>
    public ReadOnlySpan<double> Next(Detection seen)
    {
        (double x, double y) = seen.Position;
        double time = (seen.Microseconds - origin) * 1e-6;
        if (!double.IsNaN(x + y) && (filter is null || time - lastSeen > LongestSilence))
        {
            double sigma = seen.IsRadar ? FixSigma(seen) : LidarSigma;
            (origin, time) = (seen.Microseconds, 0);
            filter = factory(model, [x, y, 0, 0, 0], Covariance.FromSigmas(sigma, sigma, SpeedSigma, SpeedSigma, TurnSigma), 0);
        }
        else if (filter is null)
        {
            return new[] { double.NaN, double.NaN, double.NaN, double.NaN };
        }
        else
        {
            filter.Predict(time);
            Update(filter, seen);
        }

        lastSeen = double.IsNaN(x + y) ? lastSeen : time;
        return filter.Mean[..4];
    }

    private static double FixSigma(Detection seen) => Math.Max(RangeSigma, BearingSigma * Math.Abs(seen.Values[0]));

    private void Update(IFilter track, Detection seen)
    {
        if (!seen.IsRadar)
        {
            track.Update(lidar, seen.Values);
        }
        else if (double.Hypot(track.Mean[0], track.Mean[1]) > 3 * double.Hypot(track.Sigma(0), track.Sigma(1)) && !(seen.Values[0] < RangeSigma))
        {
            track.Update(radar, seen.Values);
        }
        else if (seen.Position is (double x, double y) && !double.IsNaN(x + y))
        {
            // Bearing and range rate are singular at the radar. While the target may be there, the echo counts as a position.
            fix.SetNoise(Covariance.FromSigmas(FixSigma(seen), FixSigma(seen)));
            track.Update(fix, [x, y]);
        }
    }
}
