namespace DaruffGen.Examples;

/// <summary>
/// A hand-held inertial sensor. The state is its attitude q (sensor to east-north-up), its velocity v, the biases of the
/// gyro and the accelerometer, and the angle by which the local magnetic field points east of north.
/// </summary>
[FilterModel(States = States, Order = 2, Quaternions = [0])]
internal sealed partial class ImuModel
{
    public const int States = 14, Velocity = 4, GyroBias = 7, ForceBias = 10, Deviation = 13;
    public const double Gravity = 9.81;

    /// <summary>The σ of the deviation in rad, and the seconds of motion over which it changes.</summary>
    public const double DeviationSigma = 0.02, DeviationTime = 20;

    /// <summary>The random walks of the biases, in rad/s and m/s² per √s.</summary>
    private const double GyroBiasWalk = 2e-5, ForceBiasWalk = 2e-4;

    /// <summary>What the sensors read since the last step.</summary>
    public Stride Stride { get; set; }

    /// <summary>A sensor at rest stays in the same field.</summary>
    public bool Resting { get; set; }

    [Dynamics(Discrete = true)]
    public void Motion(ReadOnlySpan<double> x, Span<double> next, double dt)
    {
        Quaternion q = Quaternion.From(x);
        Vector3 v = Vector3.From(x[Velocity..]), gyroBias = Vector3.From(x[GyroBias..]), forceBias = Vector3.From(x[ForceBias..]);
        Vector3 acceleration = q.Rotate(Stride.Force - Stride.Average(forceBias)) - new Vector3(0, 0, Gravity);

        x.CopyTo(next);
        (q * Quaternion.Exp(dt * Stride.Average(Stride.Bias - gyroBias)) * Stride.Turn).CopyTo(next);
        (v + (Stride.HasForce ? dt : 0) * acceleration).CopyTo(next[Velocity..]);
        next[Deviation] = Persistence(dt) * x[Deviation];
    }

    [ProcessNoise]
    public void Noise(ReadOnlySpan<double> x, Span<double> covariance, double dt)
    {
        AddRotation(covariance, Quaternion.From(x) * Stride.Turn, Stride.TurnVariance, Stride.TurnVariance);
        for (int i = 0; i < 3; i++)
        {
            covariance[(Velocity + i) * (States + 1)] = Stride.VelocityVariance;
            covariance[(GyroBias + i) * (States + 1)] = GyroBiasWalk * GyroBiasWalk * dt;
            covariance[(ForceBias + i) * (States + 1)] = ForceBiasWalk * ForceBiasWalk * dt;
        }

        covariance[Deviation * (States + 1)] = DeviationSigma * DeviationSigma * (1 - Persistence(dt) * Persistence(dt));
    }

    /// <summary>Measured as zero. A hand's accelerations average out, while a wrong tilt lets gravity build up speed.</summary>
    [Measurement(Outputs = 3)]
    public static void Speed(ReadOnlySpan<double> x, Span<double> y) => Vector3.From(x[Velocity..]).CopyTo(y);

    /// <summary>At rest the gyro reads its bias.</summary>
    [Measurement(Outputs = 3)]
    public static void StillGyro(ReadOnlySpan<double> x, Span<double> y) => Vector3.From(x[GyroBias..]).CopyTo(y);

    /// <summary>Measured as zero. The field's dip is left out, so that a disturbance does not pull at the tilt.</summary>
    [Measurement(Angles = [0])]
    public double Heading(ReadOnlySpan<double> x)
    {
        Vector3 field = Quaternion.From(x).Rotate(Stride.Field);
        return Math.Atan2(field.X, field.Y) - x[Deviation];
    }

    /// <summary>Adds the covariance of q under small random rotations about the level axes and the vertical.</summary>
    public static void AddRotation(Span<double> covariance, Quaternion q, double tiltVariance, double headingVariance)
    {
        Span<double> tangent = stackalloc double[4];
        foreach (Vector3 axis in (ReadOnlySpan<Vector3>)[new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)])
        {
            (new Quaternion(0.5 * axis, 0) * q).CopyTo(tangent);
            for (int i = 0; i < 16; i++)
            {
                covariance[i / 4 * States + i % 4] += tangent[i / 4] * tangent[i % 4] * (axis.Z == 0 ? tiltVariance : headingVariance);
            }
        }
    }

    private double Persistence(double dt) => Resting ? 1 : Math.Exp(-dt / DeviationTime);
}
