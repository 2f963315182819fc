using static System.Math;

namespace DaruffGen.Runtime.Tests.Singularities;

#pragma warning disable DG018 // The guard with == is under test.

/// <summary>Formulas as a paper prints them.</summary>
internal static partial class Formulas
{
    [Taylor(Order = 4)]
    public static double Sinc(double w) => Sin(w) / w;

    [Taylor(Order = 4)]
    public static double GuardedSinc(double w) => Abs(w) < 1e-6 ? 1 : Sin(w) / w;

    [Taylor(Order = 1)]
    public static double SincUnlessZero(double w) => w == 0 ? 1 : Sin(w) * (1 / w);

    [Taylor(Order = 4)]
    public static double SeriesOrSinc(double w) => Abs(w) < 1e-4 ? 1 - w * w / 6 + w * w * w * w / 120 : Sin(w) / w;

    [Taylor(Order = 4)]
    public static double SeriesOfSinc(double w) => 1 - w * w / 6 + w * w * w * w / 120;

    [Taylor(Order = 4)]
    public static double ScaledSinc(double x, [Constant] double at, [Constant] double length) => Sin((x - at) / length) * length / (x - at);

    [Taylor(Order = 1)]
    public static double Versine(double w) => (1 - Cos(w)) / (w * w);

    [Taylor(Order = 1)]
    public static double ExpOfVersine(double w) => Exp((1 - Cos(w)) / (w * w));

    [Taylor(Order = 1)]
    public static double Growth(double w) => (Exp(w) - 1) / w;

    [Taylor(Order = 1)]
    public static double Logarithm(double w) => Log(1 + w) / w;

    [Taylor(Order = 1)]
    public static double Poles(double w) => 1 / w - 1 / Tan(w);

    [Taylor(Order = 1)]
    public static double SincOfRoot(double w) => Sin(Sqrt(w)) / Sqrt(w);

    [Taylor(Order = 1, Outputs = 4)]
    public static void Rotation(double x, double y, double z, Span<double> q)
    {
        double angle = Sqrt(x * x + y * y + z * z);
        if (angle < 1e-10)
        {
            q[3] = 1;
            return;
        }

        double scale = Sin(angle / 2) / angle;
        (q[0], q[1], q[2], q[3]) = (scale * x, scale * y, scale * z, Cos(angle / 2));
    }

    [Taylor(Order = 1, Outputs = 4)]
    public static void SmoothRotation(double x, double y, double z, Span<double> q) =>
        (q[0], q[1], q[2], q[3]) = DaMath.RotationExp(x, y, z);

    [Taylor(Order = 2, Outputs = 5)]
    public static void Pieces(double w, Span<double> y)
    {
        y[0] = Abs(w) < 1e-6 ? 0 : w;
        y[1] = Abs(w) < 1e-6 ? 0 : w / Abs(w) * (Abs(w) - 1e-6);
        y[2] = Abs(w) < 1e-6 ? 0 : Sin(w) / w;
        y[3] = Abs(w) < 0.5 ? 1 : Sin(w) / w;
        y[4] = Abs(w) < 1e-6 ? 0 : Sin(w) / (w * w);
    }

    [Taylor(Order = 4)]
    public static double Pole(double w) => Cos(w) / w;

    [Taylor(Order = 2)]
    public static double Cone(double x, double y) => (1 - Cos(Sqrt(x * x + y * y))) / Sqrt(x * x + y * y);
}

/// <summary>A coordinated turn: x, y, speed, heading and turn rate.</summary>
[FilterModel(States = 5, Order = 2)]
internal sealed partial class Turn
{
    public double Straight { get; init; }

    [Dynamics(Discrete = true)]
    private void Move(ReadOnlySpan<double> s, Span<double> next, double dt)
    {
        (double v, double heading, double rate) = (s[2], s[3], s[4]);
        s.CopyTo(next);
        next[3] += rate * dt;
        if (Abs(rate) < Straight)
        {
            next[0] += v * dt * Cos(heading);
            next[1] += v * dt * Sin(heading);
            return;
        }

        next[0] += v / rate * (Sin(heading + rate * dt) - Sin(heading));
        next[1] += v / rate * (Cos(heading) - Cos(heading + rate * dt));
    }

    [Measurement(Outputs = 2)]
    private static void Position(ReadOnlySpan<double> s, Span<double> y) => s[..2].CopyTo(y);

    [Measurement]
    private double Chord(ReadOnlySpan<double> s) => Abs(s[4]) < Straight ? s[2] : s[2] * (Exp(s[4]) - 1) / s[4];
}

/// <summary>The same in a form without a singular point.</summary>
[FilterModel(States = 5, Order = 2)]
internal sealed partial class SmoothTurn
{
    [Dynamics(Discrete = true)]
    private static void Move(ReadOnlySpan<double> s, Span<double> next, double dt)
    {
        double half = s[4] * dt / 2, chord = s[2] * dt * DaMath.Sinc(half);
        s.CopyTo(next);
        next[0] += chord * Cos(s[3] + half);
        next[1] += chord * Sin(s[3] + half);
        next[3] += s[4] * dt;
    }

    [Measurement(Outputs = 2)]
    private static void Position(ReadOnlySpan<double> s, Span<double> y) => s[..2].CopyTo(y);

    [Measurement]
    private static double Chord(ReadOnlySpan<double> s)
    {
        double sum = 1;
        for (int k = 16; k > 1; k--)
        {
            sum = 1 + sum * s[4] / k;
        }

        return s[2] * sum;
    }
}
