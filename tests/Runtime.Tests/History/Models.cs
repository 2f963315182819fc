namespace DaruffGen.Runtime.Tests.History;

/// <summary>A position and a speed under a known push and white noise.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class Cart
{
    public double[] Push { get; } = [0];

    public double Density { get; set; } = 0.3;

    [Dynamics]
    public void Roll(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], Push[0]);

    [ProcessNoise]
    public void Shake(ReadOnlySpan<double> x, Span<double> q) => q[3] = Density;

    [Measurement]
    public static double Place(ReadOnlySpan<double> x) => x[0];

    [Measurement]
    public static double Square(ReadOnlySpan<double> x) => x[0] * x[0];
}

/// <summary>A planar robot that measures its range to a beacon.</summary>
[FilterModel(States = 3, Order = 2, Angles = [2])]
internal sealed partial class Robot
{
    public double Speed { get; set; }

    public double Turn { get; set; }

    public (double X, double Y) Beacon { get; set; }

    [Dynamics]
    public void Drive(ReadOnlySpan<double> x, Span<double> rate) =>
        (rate[0], rate[1], rate[2]) = (Speed * Math.Cos(x[2]), Speed * Math.Sin(x[2]), Turn);

    [ProcessNoise]
    public void Slip(ReadOnlySpan<double> x, Span<double> q) => (q[0], q[4], q[8]) = (1e-3 * Speed, 1e-3 * Speed, 1e-4);

    [Measurement(Angles = [0])]
    public static double Compass(ReadOnlySpan<double> x) => x[2];

    [Measurement]
    public double Range(ReadOnlySpan<double> x) => double.Hypot(x[0] - Beacon.X, x[1] - Beacon.Y);
}

/// <summary>Dynamics and a sensor that are routines, on lists that change in place.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Listed
{
    public List<double> Gains { get; } = [0.1];

    public List<double> Terms { get; } = [1];

    [Dynamics]
    public void Decay(double t, ReadOnlySpan<double> x, Span<double> rate)
    {
        foreach (double gain in Gains)
        {
            rate[0] += gain * (Math.Sin(t) - x[0]);
        }
    }

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = 0.1;

    [Measurement]
    public double Series(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double term in Terms)
        {
            sum += term * x[0];
        }

        return sum;
    }
}

/// <summary>A level whose inflow comes from a delegate, which no history can keep.</summary>
[FilterModel(States = 1, Order = 1)]
internal sealed partial class Captured
{
    public Func<double> Inflow { get; set; } = () => 0;

    [Dynamics]
    public void Fill(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = Inflow() - x[0];

    [Measurement]
    public static double Level(ReadOnlySpan<double> x) => x[0];
}

/// <summary>The growth model of Gordon, Salmond and Smith, whose sensor cannot tell the sign.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Swelling
{
    public static double Next(double x, double t) => (x / 2) + (25 * x / (1 + (x * x))) + (8 * Math.Cos(1.2 * t));

    [Dynamics(Discrete = true)]
    public static void Step(double t, ReadOnlySpan<double> x, Span<double> next) => next[0] = Next(x[0], t);

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = 10;

    [Measurement]
    public static double Size(ReadOnlySpan<double> x) => x[0] * x[0] / 20;
}

/// <summary>A drifting walk that is seen by its square.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Drifting
{
    public double Density { get; set; }

    [Dynamics]
    public static void Drift(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = 0.25;

    [ProcessNoise]
    public void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = Density;

    [Measurement]
    public static double Square(ReadOnlySpan<double> x) => x[0] * x[0];
}

/// <summary>A spin about z at a wandering rate, as a quaternion.</summary>
[FilterModel(States = 5, Order = 2, Quaternions = [0])]
internal sealed partial class Spinning
{
    [Dynamics]
    public static void Turn(ReadOnlySpan<double> x, Span<double> rate) =>
        (rate[0], rate[1], rate[2], rate[3]) = (-x[4] * x[3] / 2, x[4] * x[2] / 2, -x[4] * x[1] / 2, x[4] * x[0] / 2);

    [ProcessNoise]
    public static void Wander(NoiseMatrix q) => q.SetSigma(4, 0.02);

    [Measurement(Outputs = 4, Quaternions = [0])]
    public static void Star(ReadOnlySpan<double> x, Span<double> y) => x[..4].CopyTo(y);
}

/// <summary>A random walk.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Walking
{
    [ProcessNoise]
    public static void Wander(NoiseMatrix q) => q.SetSigma(0, 0.1);

    [Measurement]
    public static double Place(ReadOnlySpan<double> x) => x[0];

    [Measurement]
    public static double Slant(ReadOnlySpan<double> x) => double.Hypot(x[0], 1);
}
