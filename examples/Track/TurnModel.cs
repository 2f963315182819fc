namespace DaruffGen.Examples;

/// <summary>
/// A target that turns at a constant rate, seen from the origin. The state is (x, y, vx, vy, ω). Unlike speed and heading,
/// a velocity in components has a Gaussian prior when its direction is unknown.
/// </summary>
[FilterModel(States = States, Order = 2)]
internal sealed partial class TurnModel
{
    public const int States = 5;

    /// <summary>The density of random acceleration on each axis, in m²/s³.</summary>
    public double Acceleration { get; set; } = 0.1;

    /// <summary>The density of random changes in the turn rate, in rad²/s³.</summary>
    public double Steering { get; set; } = 0.02;

    /// <summary>The target moves along the chord of its arc. Sinc keeps the chord's length smooth through ω = 0.</summary>
    [Dynamics(Discrete = true)]
    public static void Motion(ReadOnlySpan<double> x, Span<double> next, double dt)
    {
        double turn = x[4] * dt, chord = dt * DaMath.Sinc(turn / 2);
        (double alongX, double alongY) = Rotate(x[2], x[3], turn / 2);
        (next[0], next[1]) = (x[0] + chord * alongX, x[1] + chord * alongY);
        (next[2], next[3]) = Rotate(x[2], x[3], turn);
        next[4] = x[4];
    }

    /// <summary>White noise in the acceleration and in ω′, integrated along a straight step.</summary>
    [ProcessNoise]
    public void Noise(ReadOnlySpan<double> x, Span<double> covariance, double dt)
    {
        // A kick at τ before the end of the step moves state i by gain[i]·τ^power[i].
        Add(covariance, dt, Acceleration, [1, 0, 1, 0, 0], [1, 0, 0, 0, 0]);
        Add(covariance, dt, Acceleration, [0, 1, 0, 1, 0], [0, 1, 0, 0, 0]);
        Add(covariance, dt, Steering, [-x[3] / 2, x[2] / 2, -x[3], x[2], 1], [2, 2, 1, 1, 0]);
    }

    [Measurement(Outputs = 2)]
    public static void Lidar(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (x[0], x[1]);

    /// <summary>Range, bearing and range rate.</summary>
    [Measurement(Outputs = 3, Angles = [1])]
    public static void Radar(ReadOnlySpan<double> x, Span<double> y)
    {
        double range = double.Hypot(x[0], x[1]);
        y[0] = range;
        y[1] = Math.Atan2(x[1], x[0]);
        y[2] = (x[0] * x[2] + x[1] * x[3]) / range;
    }

    private static (double X, double Y) Rotate(double x, double y, double angle) =>
        (x * Math.Cos(angle) - y * Math.Sin(angle), x * Math.Sin(angle) + y * Math.Cos(angle));

    private static void Add(Span<double> covariance, double dt, double density, ReadOnlySpan<double> gain, ReadOnlySpan<int> power)
    {
        for (int i = 0; i < States * States; i++)
        {
            int degree = power[i / States] + power[i % States] + 1;
            covariance[i] += gain[i / States] * gain[i % States] * density * Math.Pow(dt, degree) / degree;
        }
    }
}
