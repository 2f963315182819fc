namespace DaruffGen.Runtime.Tests.Routines;

/// <summary>One model in two forms. Here the sizes are fixed, so it unrolls.</summary>
[FilterModel(States = 4, Order = 2, Angles = [2])]
internal sealed partial class FixedRobot
{
    public (double X, double Y) Beacon { get; set; }

    [Dynamics]
    private static void Motion(double t, ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = Math.Cos(x[2]) - 0.1 * x[0];
        rate[1] = Math.Sin(x[2]) + 0.02 * x[0] * x[0];
        rate[2] = 0.3 * Math.Sin(t);
    }

    [ProcessNoise]
    private static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = q[5] = 1e-4;

    [Measurement(Outputs = 2, Angles = [1])]
    private void Sight(ReadOnlySpan<double> x, Span<double> y) =>
        (y[0], y[1]) = (double.Hypot(Beacon.X - x[0], Beacon.Y - x[1]), Math.Atan2(Beacon.Y - x[1], Beacon.X - x[0]) - x[2]);

    [Likelihood]
    private double Counts(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => y[0] * (Beacon.X - x[0]) - Math.Exp(Beacon.X - x[0]);
}

/// <summary>The same, with loops over arrays of any length, so that each method is a routine.</summary>
[FilterModel(States = 4, Order = 2, Angles = [2])]
internal sealed partial class LoadedRobot
{
    public (double X, double Y) Beacon { get; set; }

    public double[] Drift { get; set; } = [0, 0, 0.02];

    public double[] Weights { get; set; } = [0.5, 0.5];

    [Dynamics]
    private void Motion(double t, ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = Math.Cos(x[2]) - 0.1 * x[0];
        foreach (double coefficient in Drift.Reverse())
        {
            rate[1] = rate[1] * x[0] + coefficient;
        }

        rate[1] += Math.Sin(x[2]);
        rate[2] = 0.3 * Math.Sin(t);
    }

    [ProcessNoise]
    private static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = q[5] = 1e-4;

    [Measurement(Outputs = 2, Angles = [1])]
    private void Sight(ReadOnlySpan<double> x, Span<double> y)
    {
        double east = Beacon.X - Weighted(x[0]), north = Beacon.Y - x[1];
        (y[0], y[1]) = (double.Hypot(east, north), Math.Atan2(north, east) - x[2]);
    }

    [Likelihood]
    private double Counts(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => y[0] * (Beacon.X - Weighted(x[0])) - Math.Exp(Beacon.X - x[0]);

    private double Weighted(double value) => Weights.Sum(weight => weight * value);
}

[FilterModel(States = 1, Order = 2)]
internal sealed partial class Eccentricity
{
    [Measurement]
    public static double Anomaly(double t, ReadOnlySpan<double> e) => Solvers.Break(t, e[0]);
}

[FilterModel(States = 1, Order = 2)]
internal sealed partial class Profile
{
    public double[] Heights { get; set; } = [];

    public double Pulse { get; set; } = 60;

    [Dynamics]
    private double Climb(double t, ReadOnlySpan<double> x) => Math.Abs(t - Pulse) < 1 ? Height(x) : 0;

    [Measurement]
    private double Height(ReadOnlySpan<double> x)
    {
        int cell = (int)Math.Floor(x[0]);
        return double.Lerp(Heights[cell], Heights[cell + 1], x[0] - cell);
    }

    [Measurement]
    private static double Stuck(ReadOnlySpan<double> x)
    {
        double value = x[0];
        while (value > 0)
        {
            value *= 1;
        }

        return value;
    }
}
