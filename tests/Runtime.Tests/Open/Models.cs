namespace DaruffGen.Runtime.Tests.Open;

/// <summary>Constant velocity, with a third state that the dynamics leave out.</summary>
[FilterModel(States = 3, Order = 2)]
internal sealed partial class Cart
{
    public double Density { get; set; } = 0.3;

    [Dynamics]
    private static void Roll(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = x[1];

    [ProcessNoise]
    private void Bumps(ReadOnlySpan<double> x, Span<double> q) => q[4] = Density;

    [Measurement(Outputs = 2)]
    private static void Both(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (x[0] + x[2], x[1]);

    [Measurement(Outputs = 2, Angles = [1])]
    private static void Polar(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (double.Hypot(x[0], x[2]), Math.Atan2(x[2], x[0]));

    [Measurement]
    private static double Root(ReadOnlySpan<double> x, double time) => time * Math.Sqrt(x[0]);

    [Likelihood]
    private static double Counts(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => y[0] * Math.Log(x[0]) - x[0];
}

/// <summary>Loops to convergence make routines of x′ = −∛x and y = ∛x.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class Iterated
{
    [Dynamics]
    private static void Shrink(ReadOnlySpan<double> x, Span<double> rate) => rate[1] = -CubeRoot(x[1]);

    [Measurement]
    private static double Side(ReadOnlySpan<double> x) => CubeRoot(x[1]);

    private static double CubeRoot(double volume)
    {
        double side = 1;
        while (Math.Abs(side * side * side - volume) > 1e-13)
        {
            side -= (side * side * side - volume) / (3 * side * side);
        }

        return side;
    }
}

[FilterModel(States = 2, Order = 2)]
internal sealed partial class Stepped
{
    [Dynamics(Discrete = true)]
    private static void Next(ReadOnlySpan<double> x, Span<double> next, double step) => (next[0], next[1]) = (x[0] * x[1] * step, x[1]);

    [ProcessNoise]
    private static void Kick(ReadOnlySpan<double> x, Span<double> q, double step) => q[0] = step * x[0] * x[0];
}

/// <summary>Geometric Brownian motion, dx = 0.1·x·dt + 0.5·x·dW.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Stock
{
    [Dynamics]
    private static void Grow(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = 0.1 * x[0];

    [ProcessNoise]
    private static void Swing(ReadOnlySpan<double> x, Span<double> q) => q[0] = 0.25 * x[0] * x[0];
}

/// <summary>Unit speed along a heading that diffuses.</summary>
[FilterModel(States = 2, Order = 2, Angles = [1])]
internal sealed partial class Wanderer
{
    [Dynamics]
    private static void Walk(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = Math.Cos(x[1]);

    [ProcessNoise]
    private static void Veer(ReadOnlySpan<double> x, Span<double> q) => q[3] = 1;
}

/// <summary>Turns about its third axis at 1 rad/s, and diffuses by 0.01 rad²/s about each.</summary>
[FilterModel(States = 4, Order = 2, Quaternions = [0])]
internal sealed partial class Top
{
    [Dynamics]
    private static void Spin(ReadOnlySpan<double> q, Span<double> rate) =>
        (rate[0], rate[1], rate[2], rate[3]) = (-q[3] / 2, q[2] / 2, -q[1] / 2, q[0] / 2);

    [ProcessNoise]
    private static void Wobble(ReadOnlySpan<double> q, Span<double> density)
    {
        ReadOnlySpan<double> axes = [-q[1], q[0], q[3], -q[2], -q[2], -q[3], q[0], q[1], -q[3], q[2], -q[1], q[0]];
        for (int i = 0; i < 16; i++)
        {
            for (int axis = 0; axis < 12; axis += 4)
            {
                density[i] += 0.01 / 4 * axes[axis + i / 4] * axes[axis + i % 4];
            }
        }
    }

    [Measurement(Outputs = 4, Quaternions = [0])]
    private static void Stars(ReadOnlySpan<double> q, Span<double> y) => q.CopyTo(y);
}
