namespace DaruffGen.Runtime.Tests.Fitting;

/// <summary>y = a·x for any row a, and the three states at once.</summary>
[FilterModel(States = 3, Order = 1)]
internal sealed partial class Regression
{
    public (double A, double B, double C) Row { get; set; }

    [Measurement]
    public double Sum(ReadOnlySpan<double> x) => Row.A * x[0] + Row.B * x[1] + Row.C * x[2];

    [Measurement(Outputs = 3)]
    public static void All(ReadOnlySpan<double> x, Span<double> y) => x.CopyTo(y);

    [Likelihood(Values = 1)]
    public static double Counts(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => y[0] * x[0] - Math.Exp(x[0]);
}

/// <summary>Curves of NIST's kind, with the time as their abscissa.</summary>
[FilterModel(States = 3, Order = 1)]
internal sealed partial class Curves
{
    [Measurement]
    public static double Saturation(ReadOnlySpan<double> b, double time) => b[0] * (1 - Math.Exp(-b[1] * time));

    [Measurement]
    public static double Thermistor(ReadOnlySpan<double> b, double time) => b[0] * Math.Exp(b[1] / (time + b[2]));

    [Measurement]
    public static double Root(ReadOnlySpan<double> b) => Math.Sqrt(b[0]);

    [Measurement]
    public static double Kink(ReadOnlySpan<double> b) => Math.Abs(b[0] - 1);
}

[FilterModel(States = 2, Order = 1)]
internal sealed partial class Spring
{
    public double Push { get; set; }

    /// <summary>Its start and its end.</summary>
    public double[] Burn { get; set; } = [0, 0];

    public double Offset { get; set; }

    [Dynamics]
    public void Motion(ReadOnlySpan<double> x, Span<double> rate, double time)
    {
        rate[0] = x[1];
        rate[1] = -x[0] + Push + (time > Burn[0] && time < Burn[1] ? 1 : 0);
    }

    [ProcessNoise]
    public static void Shaking(ReadOnlySpan<double> x, Span<double> q) => q[3] = 5;

    [Measurement]
    public double Position(ReadOnlySpan<double> x) => x[0] + Offset;
}

[FilterModel(States = 2, Order = 1)]
internal sealed partial class Ledger
{
    [Dynamics(Discrete = true)]
    public static void Next(ReadOnlySpan<double> x, Span<double> next)
    {
        next[0] = 0.9 * x[0] + x[1];
        next[1] = x[1];
    }

    [Measurement]
    public static double Balance(ReadOnlySpan<double> x) => x[0];
}

/// <summary>A planar orbit, whose distance alone cannot tell its direction.</summary>
[FilterModel(States = 4, Order = 1)]
internal sealed partial class Planet
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate)
    {
        double pull = -Math.Pow(x[0] * x[0] + x[1] * x[1], -1.5);
        x[2..].CopyTo(rate);
        rate[2] = pull * x[0];
        rate[3] = pull * x[1];
    }

    [Measurement]
    public static double Distance(ReadOnlySpan<double> x) => double.Hypot(x[0], x[1]);

    [Measurement(Angles = [0])]
    public static double Direction(ReadOnlySpan<double> x) => Math.Atan2(x[1], x[0]);
}

/// <summary>An attitude that turns about z at the rate x[4], and a heading that stands still.</summary>
[FilterModel(States = 6, Order = 1, Quaternions = [0], Angles = [5])]
internal sealed partial class Top
{
    [Dynamics]
    public static void Turn(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = x[4] / 2 * x[1];
        rate[1] = -x[4] / 2 * x[0];
        rate[2] = x[4] / 2 * x[3];
        rate[3] = -x[4] / 2 * x[2];
    }

    [Measurement(Outputs = 4, Quaternions = [0])]
    public static void Attitude(ReadOnlySpan<double> x, Span<double> y) => x[..4].CopyTo(y);

    [Measurement(Angles = [0])]
    public static double Heading(ReadOnlySpan<double> x) => x[5];
}

/// <summary>Its methods loop over arrays of any length, which makes them routines.</summary>
[FilterModel(States = 2, Order = 1)]
internal sealed partial class Surveyor
{
    public double[] Landmark { get; set; } = [0, 0];

    public double[] Winds { get; set; } = [0];

    [Dynamics]
    public void Drift(ReadOnlySpan<double> x, Span<double> rate)
    {
        foreach (double wind in Winds)
        {
            rate[0] += wind * x[1];
        }
    }

    [Measurement]
    public double Range(ReadOnlySpan<double> x)
    {
        double square = 0;
        int axis = 0;
        foreach (double coordinate in Landmark)
        {
            double offset = x[axis++ % 2] - coordinate;
            square += offset * offset;
        }

        return Math.Sqrt(square);
    }
}
