namespace DaruffGen.Runtime.Tests.Filtering;

/// <summary>Position and velocity on a line, with a known acceleration and white noise on it.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class Cart
{
    public double Push { get; set; }

    public double Density { get; set; }

    public double Offset { get; set; }

    [Measurement(Outputs = 2)]
    public static void Both(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (x[0], x[0] + 2 * x[1]);

    [Measurement]
    public static double Sum(ReadOnlySpan<double> x) => x[0] + x[1];

    [Dynamics]
    public void Motion(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], Push);

    [ProcessNoise]
    public void Noise(ReadOnlySpan<double> x, Span<double> q) => q[3] = Density;

    [Measurement]
    public double Position(ReadOnlySpan<double> x) => x[0] - Offset;
}

/// <summary>The cart without process noise, in units that may differ between the states.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class Glider
{
    public double Unit { get; set; } = 1;

    [Measurement]
    public static double Position(ReadOnlySpan<double> x) => x[0];

    [Dynamics]
    public void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = Unit * x[1];

    [Measurement]
    public double Mixed(ReadOnlySpan<double> x) => x[0] + Unit * x[1];
}

[FilterModel(States = 1, Order = 2)]
internal sealed partial class Forced
{
    public double Volatility { get; init; } = 1;

    [Dynamics]
    public static void Motion(double time, ReadOnlySpan<double> x, Span<double> rate) => rate[0] = Math.Cos(time);

    [ProcessNoise]
    public void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = Volatility * x[0] * x[0];

    [Measurement]
    public static double Scaled(double time, ReadOnlySpan<double> x) => time * x[0];
}

/// <summary>A cart that is pushed, and then shaken, for five seconds each.</summary>
[FilterModel(States = 2, Order = 1)]
internal sealed partial class Burn
{
    public double Epoch { get; init; }

    [Dynamics]
    public void Motion(double t, ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], t - Epoch is >= 20 and < 25 ? 1 : 0);

    [ProcessNoise]
    public void Noise(double t, ReadOnlySpan<double> x, Span<double> q) => q[3] = t - Epoch is >= 120 and < 125 ? 2 : 0;
}

[FilterModel(States = 1, Order = 1)]
internal sealed partial class Shaken
{
    public const double Epoch = 1.7e9;

    [Dynamics]
    public static void Motion(double t, ReadOnlySpan<double> x, Span<double> rate) => rate[0] = 30 * Math.Cos(3 * (t - Epoch));
}

/// <summary>A decaying population, whose noise is valid only while it is positive.</summary>
[FilterModel(States = 1, Order = 1)]
internal sealed partial class Population
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = -x[0];

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = 0.01 * x[0];

    [Measurement(Outputs = 2)]
    public static void Census(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (x[0], Math.Log(x[0]));
}

/// <summary>Unstable at 0, and stable at ±1.</summary>
[FilterModel(States = 1, Order = 3)]
internal sealed partial class DoubleWell
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = x[0] - x[0] * x[0] * x[0];

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = 0.01;
}

[FilterModel(States = 2, Order = 2)]
internal sealed partial class Discrete
{
    [Dynamics(Discrete = true)]
    public static void Next(double step, ReadOnlySpan<double> x, Span<double> next) => (next[0], next[1]) = (0.5 * x[0] + step, x[1]);

    [ProcessNoise]
    public static void Noise(double step, ReadOnlySpan<double> x, Span<double> q) => q[3] = 3 * step;
}

[FilterModel(States = 1, Order = 2, Angles = [0])]
internal sealed partial class Heading
{
    public double Rate { get; set; }

    [Measurement(Angles = [0])]
    public static double Compass(ReadOnlySpan<double> x) => x[0];

    [Dynamics]
    public void Turn(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = Rate;
}

[FilterModel(States = 4, Order = 2, Quaternions = [0])]
internal sealed partial class Orientation
{
    [Measurement(Outputs = 4, Quaternions = [0])]
    public static void Camera(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1], y[2], y[3]) = (x[0], x[1], x[2], x[3]);
}

/// <summary>Decays on one side of zero and rests on the other.</summary>
[FilterModel(States = 2, Order = 3)]
internal sealed partial class Switching
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[1] = x[0] > 0 ? Math.Sqrt(x[0] + 100) - 9 : 0;
}

[FilterModel(States = 1, Order = 2)]
internal sealed partial class Drag
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = -x[0] * Math.Abs(x[0]);
}

[FilterModel(States = 2, Order = 2)]
internal sealed partial class Walker
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = Math.Sin(x[1]);
}

[FilterModel(States = 1, Order = 2)]
internal sealed partial class Hill
{
    [Dynamics(Discrete = true)]
    public static void Next(ReadOnlySpan<double> x, Span<double> next) => next[0] = x[0] + Math.Exp(-20 * (x[0] - 1) * (x[0] - 1));
}

[FilterModel(States = 2, Order = 2)]
internal sealed partial class Buoy
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> v, Span<double> rate) => (rate[0], rate[1]) = (-double.Hypot(v[0], v[1]) * v[0], -double.Hypot(v[0], v[1]) * v[1]);

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> v, Span<double> q) => q[0] = q[3] = 1e-16;
}

/// <summary>x′ = x², which reaches infinity at the time 1/x.</summary>
[FilterModel(States = 1, Order = 4)]
internal sealed partial class BlowUp
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = x[0] * x[0];

    [Measurement]
    public static double Root(ReadOnlySpan<double> x) => Math.Sqrt(x[0] - 5);
}
