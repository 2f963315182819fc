namespace DaruffGen.Examples;

/// <summary>The paper's CubeSat. The state is the quaternion (qi, qj, qk, qs), the body rate ω and the gyro bias b.</summary>
[FilterModel(States = 10, Order = 2)]
internal sealed partial class AttitudeModel
{
    /// <summary>The diagonal of J, in kg·m².</summary>
    public Vector3 Inertia { get; set; } = new(100, 60, 50);

    public Vector3 Torque { get; set; }

    public Vector3 Star1 { get; set; } = new Vector3(5, 2, 3).Unit;

    public Vector3 Star2 { get; set; } = new Vector3(1, 10, 4).Unit;

    [Dynamics]
    public void Motion(ReadOnlySpan<double> x, Span<double> rate)
    {
        Vector3 omega = Vector3.From(x[4..]);
        Kinematics(Vector3.From(x), x[3], omega, rate);
        Euler(omega).CopyTo(rate[4..]);
        rate[7..].Clear();
    }

    [Measurement(Outputs = 9)]
    public void Sensors(ReadOnlySpan<double> x, Span<double> y)
    {
        StarTracker(x, Star1).CopyTo(y);
        StarTracker(x, Star2).CopyTo(y[3..]);
        Gyro(Vector3.From(x[4..]), Vector3.From(x[7..])).CopyTo(y[6..]);
    }

    /// <summary>q′ = ½ [ω 0] ⊗ q, for q with the vector part v and the scalar part s.</summary>
    private static void Kinematics(Vector3 v, double s, Vector3 omega, Span<double> rate)
    {
        (0.5 * (s * omega - omega.Cross(v))).CopyTo(rate);
        rate[3] = -0.5 * omega.Dot(v);
    }

    /// <summary>y = C(q)·r.</summary>
    private static Vector3 StarTracker(ReadOnlySpan<double> q, Vector3 star)
    {
        (double i, double j, double k, double s) = (q[0], q[1], q[2], q[3]);
        return new(
            star.Dot(new(s * s + i * i - j * j - k * k, 2 * (i * j + s * k), 2 * (i * k - s * j))),
            star.Dot(new(2 * (i * j - s * k), s * s - i * i + j * j - k * k, 2 * (j * k + s * i))),
            star.Dot(new(2 * (i * k + s * j), 2 * (j * k - s * i), s * s - i * i - j * j + k * k)));
    }

    private static Vector3 Gyro(Vector3 omega, Vector3 bias) => omega + bias;

    /// <summary>ω′ = J⁻¹ (m − ω × Jω).</summary>
    private Vector3 Euler(Vector3 omega)
    {
        Vector3 momentum = new(Inertia.X * omega.X, Inertia.Y * omega.Y, Inertia.Z * omega.Z);
        Vector3 net = Torque - omega.Cross(momentum);
        return new(net.X / Inertia.X, net.Y / Inertia.Y, net.Z / Inertia.Z);
    }
}
