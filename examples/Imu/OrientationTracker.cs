using static DaruffGen.Examples.ImuModel;

namespace DaruffGen.Examples;

/// <summary>
/// Turns rows into attitudes, each from its own and earlier rows alone. The filter steps five times a second, and the
/// gyro carries its estimate to the rows between.
/// </summary>
internal sealed class OrientationTracker
{
    private const double StrideTime = 0.2;

    // The prior σ of the heading and the biases, in rad, rad/s and m/s².
    private const double HeadingSigma = 0.2, GyroBiasSigma = 0.01, ForceBiasSigma = 0.03;

    // The σ of the velocity about zero, in m/s, and of a resting gyro's mean over a stride, in rad/s.
    private const double MovingSpeed = 0.45, RestingSpeed = 0.02, RestingRate = 5e-4;

    // Rest is this many seconds with less scatter than this, in rad/s and m/s², and a mean rate that the bias explains.
    private const double RestTime = 1.5, RestRateScatter = 0.02, RestForceScatter = 0.3, RestRateMismatch = 0.003;

    // The estimate is given up after a gap that may hide this angle, at this speed, or if gravity at rest is this far off.
    private const double LostAngle = 0.3, LostSpeed = 8, LostTilt = 0.1;

    // The field tells the heading only once the σ of the tilt is below this.
    private const double SettledTilt = 0.05;

    private readonly ImuModel model = new();
    private readonly FieldMonitor monitor = new();
    private readonly Strapdown strapdown;
    private readonly FilterFactory factory;
    private readonly Sensor moving, resting, stillGyro, heading;
    private IFilter? filter;
    private Quaternion attitude = Quaternion.Identity;
    private bool lost = true;
    private bool facesNorth;
    private double stillTime;

    public OrientationTracker(FilterFactory factory, ImuDelays delays)
    {
        (this.factory, strapdown) = (factory, new Strapdown(delays));
        moving = model.SpeedSensor(Covariance.FromSigmas(MovingSpeed, MovingSpeed, MovingSpeed));
        resting = model.SpeedSensor(Covariance.FromSigmas(RestingSpeed, RestingSpeed, RestingSpeed));
        stillGyro = model.StillGyroSensor(Covariance.FromSigmas(RestingRate, RestingRate, RestingRate));
        heading = model.HeadingSensor([1]);
    }

    /// <summary>How often the attitude had to be found anew after the start.</summary>
    public int Restarts { get; private set; }

    /// <summary>The seconds for which the magnetic field was ignored as disturbed.</summary>
    public double DisturbedTime { get; private set; }

    // For small errors the variances of a unit quaternion sum to a quarter of those of the three angles.
    private (double Tilt, double Heading) Doubt
    {
        get
        {
            Span<double> spin = stackalloc double[4];
            (new Quaternion(new(0, 0, 2), 0) * attitude).CopyTo(spin);
            double total = 0, vertical = 0;
            for (int i = 0; i < 16; i++)
            {
                double entry = filter!.Covariance[i / 4 * States + i % 4];
                (total, vertical) = (total + (i % 5 == 0 ? 4 * entry : 0), vertical + spin[i / 4] * entry * spin[i % 4]);
            }

            return (Math.Sqrt(Math.Max(0, total - vertical) / 2), Math.Sqrt(Math.Max(0, vertical)));
        }
    }

    /// <summary>The attitude at the time of this row, from the sensor's axes to east-north-up.</summary>
    public Quaternion Next(in ImuSample sample)
    {
        strapdown.Add(sample);
        if (strapdown.Duration >= StrideTime)
        {
            Step(model.Stride = strapdown.Take());
        }

        bool hasGyro = sample.Time - strapdown.Time < StrideTime;
        Quaternion turn = hasGyro ? strapdown.TurnAt(sample.Time) : strapdown.Turn;
        if (hasGyro && !lost)
        {
            return attitude * turn;
        }

        Quaternion aligned = Alignment.FaceNorth(Alignment.Level(attitude * turn, sample.Force ?? default), sample.Field ?? default);
        attitude = lost ? (aligned * turn.Inverse).Unit : attitude;
        return aligned;
    }

    private void Step(in Stride stride)
    {
        if (!lost && IsLost(stride))
        {
            (lost, Restarts) = (true, Restarts + 1);
        }

        if (lost)
        {
            Align(stride);
            return;
        }

        stillTime = IsStill(stride) ? stillTime + stride.Duration : 0;
        model.Resting = stillTime >= RestTime;
        filter!.Predict(strapdown.Time);
        if (stride.HasForce)
        {
            filter.Update(model.Resting ? resting : moving, [0, 0, 0]);
        }

        if (model.Resting)
        {
            filter.Update(stillGyro, [stride.Rate.X, stride.Rate.Y, stride.Rate.Z]);
        }

        attitude = Quaternion.From(filter.Mean);
        if (stride.HasField && Doubt.Tilt < SettledTilt)
        {
            UseField(stride);
        }

        (attitude, strapdown.Bias) = (Quaternion.From(filter.Mean), Vector3.From(filter.Mean[GyroBias..]));
    }

    private bool IsStill(in Stride stride)
    {
        double biasSigma = new Vector3(filter!.Sigma(GyroBias), filter.Sigma(GyroBias + 1), filter.Sigma(GyroBias + 2)).Length;
        return stride.HasForce && stride.RateScatter < RestRateScatter && stride.ForceScatter < RestForceScatter
            && (stride.Rate - stride.Bias).Length < RestRateMismatch + 3 * biasSigma;
    }

    private bool IsLost(in Stride stride) =>
        stride.TurnVariance > LostAngle * LostAngle
        || Vector3.From(filter!.Mean[Velocity..]).Length > LostSpeed
        || (stillTime > RestTime / 2 && IsStill(stride) && Alignment.Tilt(attitude.Rotate(stride.Force)) > LostTilt);

    private void UseField(in Stride stride)
    {
        Vector3 field = attitude.Rotate(stride.Field);
        if (monitor.IsBlank || monitor.HasBetterField || (!facesNorth && monitor.Knows(field)))
        {
            monitor.Adopt(field);
            facesNorth = true;
            Restart(Alignment.FaceNorth(attitude, stride.Field), Doubt.Tilt);
        }
        else if (monitor.HeadingSigma(field, stride, attitude, Doubt) is { } sigma)
        {
            heading.SetNoise([sigma * sigma]);
            filter!.Update(heading, [0]);
        }
        else
        {
            DisturbedTime += stride.Duration;
        }
    }

    // A stride with a long gap in it says nothing: its samples were turned by a guess.
    private void Align(in Stride stride)
    {
        attitude *= stride.Turn;
        if (stride.HasForce && stride.TurnVariance < LostAngle * LostAngle)
        {
            double shake = (stride.ForceScatter + Math.Abs(stride.Force.Length - Gravity)) / Gravity;
            (lost, facesNorth, stillTime) = (false, false, 0);
            Restart(Alignment.FaceNorth(Alignment.Level(attitude, stride.Turn.Inverse.Rotate(stride.Force)), stride.Field), Math.Min(0.02 + 2 * shake, 0.4));
        }
    }

    // Starts a filter at this attitude, with what the last one knew of the biases.
    private void Restart(Quaternion start, double tiltSigma)
    {
        double[] mean = new double[States], sigmas = new double[States];
        (attitude = start).CopyTo(mean);
        sigmas.AsSpan(Velocity, 3).Fill(2 * MovingSpeed);
        sigmas[Deviation] = DeviationSigma;
        for (int i = GyroBias; i < Deviation; i++)
        {
            (mean[i], sigmas[i]) = filter is null ? (0, i < ForceBias ? GyroBiasSigma : ForceBiasSigma) : (filter.Mean[i], filter.Sigma(i));
        }

        double[] covariance = Covariance.FromSigmas(sigmas);
        AddRotation(covariance, start, tiltSigma * tiltSigma, HeadingSigma * HeadingSigma);
        filter = factory(model, mean, covariance, strapdown.Time);
    }
}
