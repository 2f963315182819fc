namespace DaruffGen.Runtime.Tests.Posteriors;

/// <summary>One number, seen in many ways.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Scalar
{
    public double Gain { get; init; } = 1;

    [Measurement]
    public static double Plain(ReadOnlySpan<double> x) => x[0];

    [Measurement]
    public static double Square(ReadOnlySpan<double> x) => x[0] * x[0];

    [Measurement]
    public static double Root(ReadOnlySpan<double> x) => Math.Sqrt(x[0]);

    [Measurement]
    public static double Ripple(ReadOnlySpan<double> x) => x[0] + 0.1 * Math.Sin(20 * x[0]);

    [Measurement(Angles = [0])]
    public static double Phase(ReadOnlySpan<double> x) => Math.Tau * x[0];

    [Measurement(Outputs = 2)]
    public static void Pair(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (x[0] * x[0], Math.Log(x[0]));

    /// <summary>Uniform noise. The reading is its centre and half its width.</summary>
    [Likelihood(Values = 2)]
    public static double Box(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Math.Abs(x[0] - y[0]) < y[1] ? -Math.Log(2 * y[1]) : double.NegativeInfinity;

    /// <summary>Poisson counts.</summary>
    [Likelihood(Values = 1)]
    public double Counts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double time) => y[0] * Math.Log(Rate(x, time)) - Rate(x, time);

    /// <summary>The same at a gain of 1, with its normalisation. A second value that is not missing adds a Gaussian reading.</summary>
    [Likelihood(Values = 2)]
    public static double Whole(double[] x, double[] y) =>
        y[0] * Math.Log(x[0]) - x[0] - LogFactorial((int)y[0]) - (double.IsNaN(y[1]) ? 0 : 0.5 * Math.Pow(x[0] - y[1], 2));

    private static double LogFactorial(int n) => Enumerable.Range(1, n).Sum(k => Math.Log(k));

    private double Rate(ReadOnlySpan<double> x, double time) => Gain * (1 + time) * x[0];
}

/// <summary>A point in a plane among 28 other states, which are linear.</summary>
[FilterModel(States = Size, Order = 1)]
internal sealed partial class Crowd
{
    public const int Size = 30;

    public double Beacon { get; init; }

    [Measurement]
    public double Range(ReadOnlySpan<double> x) => double.Hypot(x[0] - Beacon, x[1]);

    /// <summary>Each of the others, with a multiple of the square of the first state.</summary>
    [Measurement(Outputs = Size - 2)]
    public static void Coupled(ReadOnlySpan<double> x, Span<double> y)
    {
        for (int i = 2; i < Size; i++)
        {
            y[i - 2] = x[i] + Coupling(i) * x[0] * x[0];
        }
    }

    public static double Coupling(int state) => 0.3 * Math.Cos(state);

    [Measurement(Outputs = Size - 1)]
    public void All(ReadOnlySpan<double> x, Span<double> y)
    {
        y[0] = Range(x);
        x[2..].CopyTo(y[1..]);
    }
}

/// <summary>A point in space.</summary>
[FilterModel(States = 3, Order = 1)]
internal sealed partial class Spot
{
    public (double X, double Y) Beacon { get; init; }

    [Measurement]
    public double Range(ReadOnlySpan<double> x) => double.Hypot(double.Hypot(x[0] - Beacon.X, x[1] - Beacon.Y), x[2]);
}

[FilterModel(States = 1, Order = 2, Angles = [0])]
internal sealed partial class Dial
{
    [Measurement]
    public static double Twice(ReadOnlySpan<double> x) => Math.Cos(2 * x[0]);

    [Measurement(Angles = [0])]
    public static double Compass(ReadOnlySpan<double> x) => x[0];
}

/// <summary>A body that sees one direction of the sky, in its plane z = 0.</summary>
[FilterModel(States = 4, Order = 2, Quaternions = [0])]
internal sealed partial class Gazer
{
    public (double X, double Y) Star { get; init; }

    [Measurement(Outputs = 3)]
    public void Sight(ReadOnlySpan<double> q, Span<double> y)
    {
        (double i, double j, double k, double s) = (q[0], q[1], q[2], q[3]);
        y[0] = Star.X * (s * s + i * i - j * j - k * k) + Star.Y * 2 * (i * j + s * k);
        y[1] = Star.X * 2 * (i * j - s * k) + Star.Y * (s * s - i * i + j * j - k * k);
        y[2] = Star.X * 2 * (i * k + s * j) + Star.Y * 2 * (j * k - s * i);
    }
}

/// <summary>A pose, and a landmark at the origin.</summary>
[FilterModel(States = 3, Order = 3, Angles = [2])]
internal sealed partial class LostRobot
{
    [Measurement(Outputs = 2, Angles = [1])]
    public static void Camera(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (double.Hypot(x[0], x[1]), Math.Atan2(-x[1], -x[0]) - x[2]);
}

/// <summary>A pose at rest, and two landmarks.</summary>
[FilterModel(States = 7, Order = 1, Angles = [2])]
internal sealed partial class Mapper
{
    public int Seen { get; set; }

    [Measurement(Outputs = 2, Angles = [1])]
    public void Camera(ReadOnlySpan<double> x, Span<double> y)
    {
        double dx = x[3 + 2 * Seen] - x[0], dy = x[4 + 2 * Seen] - x[1];
        (y[0], y[1]) = (double.Hypot(dx, dy), Math.Atan2(dy, dx) - x[2]);
    }
}

/// <summary>The growth model, beside a constant and a drifting pair that nothing sees.</summary>
[FilterModel(States = 4, Order = 1)]
internal sealed partial class Onlookers
{
    [Dynamics(Discrete = true)]
    public static void Next(ReadOnlySpan<double> x, Span<double> next, double time)
    {
        next[0] = x[0] / 2 + 25 * x[0] / (1 + x[0] * x[0]) + 8 * Math.Cos(1.2 * time);
        (next[1], next[2], next[3]) = (x[1], x[2] + 0.1 * x[3], x[3]);
    }

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = 10;

    [Measurement]
    public static double Square(ReadOnlySpan<double> x) => x[0] * x[0] / 20;
}

/// <summary>Any linear model of four states and two outputs.</summary>
[FilterModel(States = Size, Order = 1)]
internal sealed partial class Linear
{
    public const int Size = 4, Outputs = 2;

    public double[] F { get; } = new double[Size * Size];

    public double[] Q { get; } = new double[Size * Size];

    public double[] H { get; } = new double[Outputs * Size];

    [Dynamics(Discrete = true)]
    public void Next(ReadOnlySpan<double> x, Span<double> next) => Apply(F, x, next);

    [ProcessNoise]
    public void Noise(ReadOnlySpan<double> x, Span<double> q) => Q.CopyTo(q);

    [Measurement(Outputs = Outputs)]
    public void Read(ReadOnlySpan<double> x, Span<double> y) => Apply(H, x, y);

    private static void Apply(double[] matrix, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = matrix[i * Size] * x[0] + matrix[i * Size + 1] * x[1] + matrix[i * Size + 2] * x[2] + matrix[i * Size + 3] * x[3];
        }
    }
}

/// <summary>Position, velocity and a constant bias of the one sensor.</summary>
[FilterModel(States = 3, Order = 1)]
internal sealed partial class Biased
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = x[1];

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[4] = 0.01;

    [Measurement]
    public static double Position(ReadOnlySpan<double> x) => x[0] + x[2];
}

/// <summary>A phase that runs at an unknown frequency, and at a rate that an input adds.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class Oscillator
{
    public double Input { get; set; }

    [Measurement]
    public static double Wave(ReadOnlySpan<double> x) => Math.Sin(x[0]);

    [Dynamics]
    public void Run(double time, ReadOnlySpan<double> x, Span<double> rate) => rate[0] = x[1] + Input * time;
}

/// <summary>dx = x·dW, or dx = (1 − x)·dt + 2·√x·dW, which reaches zero.</summary>
[FilterModel(States = 1, Order = 1)]
internal sealed partial class Asset
{
    public bool IsRoot { get; init; }

    [Dynamics]
    public void Drift(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = IsRoot ? 1 - x[0] : 0;

    [ProcessNoise]
    public void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = IsRoot ? 4 * x[0] : x[0] * x[0];
}

/// <summary>A step whose noise depends on which side of zero it starts from.</summary>
[FilterModel(States = 2, Order = 1)]
internal sealed partial class Shore
{
    [Dynamics(Discrete = true)]
    public static void Next(ReadOnlySpan<double> x, Span<double> next) => x.CopyTo(next);

    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[3] = x[0] > 0 ? 4 : 0;
}

/// <summary>The integral of the square of a random walk, or of the product of two.</summary>
[FilterModel(States = 3, Order = 2)]
internal sealed partial class Energy
{
    public bool IsProduct { get; init; }

    [ProcessNoise]
    public static void Walk(ReadOnlySpan<double> x, Span<double> q) => q[0] = q[4] = 1;

    [Dynamics]
    public void Gather(ReadOnlySpan<double> x, Span<double> rate) => rate[2] = x[0] * (IsProduct ? x[1] : x[0]);
}

/// <summary>A level that is defined only while it is positive.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Tank
{
    [Dynamics(Discrete = true)]
    public static void Next(ReadOnlySpan<double> x, Span<double> next) => next[0] = Math.Sqrt(x[0]);

    [Measurement]
    public static double Level(ReadOnlySpan<double> x) => x[0];
}

/// <summary>Two states whose noise is nearly all in common.</summary>
[FilterModel(States = 2, Order = 1)]
internal sealed partial class Twins
{
    [ProcessNoise]
    public static void Common(ReadOnlySpan<double> x, Span<double> q) => (q[0], q[1], q[2], q[3]) = (1, 1, 1, 1 + 1e-12);

    [Measurement(Outputs = 2)]
    public static void Both(ReadOnlySpan<double> x, Span<double> y) => (y[0], y[1]) = (x[0], x[0] - x[1]);
}

/// <summary>A level that runs dry in finite time.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Drain
{
    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = -Math.Sqrt(x[0]);
}

/// <summary>A random walk, and the logarithm of its unknown σ.</summary>
[FilterModel(States = 2, Order = 1)]
internal sealed partial class Volatile
{
    [ProcessNoise]
    public static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = Math.Exp(2 * x[1]);

    [Measurement]
    public static double Place(ReadOnlySpan<double> x) => x[0];
}
