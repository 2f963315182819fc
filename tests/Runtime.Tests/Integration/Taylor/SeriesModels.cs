namespace DaruffGen.Runtime.Tests.Integration.Taylor;

/// <summary>In these, state 0 moves between 0.3 and 0.7, and each other state integrates a function of it.</summary>
[FilterModel(States = 11, Order = 1)]
internal sealed partial class Powers
{
    public double Exponent { get; init; } = 1.7;

    [Dynamics]
    private void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        // An argument that could vanish would have these functions checked for cancellation instead.
        double s = Math.Exp(-x[0]);
        rate[0] = x[0] * (0.7 - x[0]);
        rate[1] = Math.Sqrt(s);
        rate[2] = Math.Cbrt(s);
        rate[3] = double.RootN(s, 5);
        rate[4] = Math.Pow(s, Exponent);
        rate[5] = Math.Pow(s, -2.5) + Math.Pow(s, 1.5) + Math.Pow(s, -2);
        rate[6] = Math.Pow(2, s) + Math.Pow(s, x[1]);
        rate[7] = double.Hypot(s, x[1]);
        rate[8] = (x[1] / s) + (3 / s) + (s / Exponent);
        rate[9] = Math.FusedMultiplyAdd(s, x[1], x[2]);
        rate[10] = Exponent > 1 ? s * s : -x[1];
    }
}

[FilterModel(States = 9, Order = 1)]
internal sealed partial class Exponentials
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        double s = x[0];
        rate[0] = s * (0.7 - s);
        rate[1] = Math.Exp(-2 * s);
        rate[2] = double.Exp2(s);
        rate[3] = double.Exp10(s);
        rate[4] = Math.Log(s);
        rate[5] = Math.Log2(s);
        rate[6] = Math.Log10(s);
        rate[7] = DaMath.Erf(s);
        rate[8] = DaMath.Erfc(2 * s);
    }
}

[FilterModel(States = 10, Order = 1)]
internal sealed partial class Circular
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        double s = x[0];
        rate[0] = s * (0.7 - s);
        rate[1] = Math.Sin(s);
        rate[2] = Math.Cos(s * s);
        rate[3] = Math.Tan(s);
        rate[4] = double.SinPi(s);
        rate[5] = double.CosPi(s);
        rate[6] = double.TanPi(s / 2);
        rate[7] = Math.Asin(s);
        rate[8] = Math.Acos(s);
        rate[9] = Math.Atan(s);
    }
}

[FilterModel(States = 7, Order = 1)]
internal sealed partial class Hyperbolic
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        double s = x[0];
        rate[0] = s * (0.7 - s);
        rate[1] = Math.Sinh(s);
        rate[2] = Math.Cosh(s);
        rate[3] = Math.Tanh(s - 0.35);
        rate[4] = Math.Asinh(s);
        rate[5] = Math.Acosh(s + 1);
        rate[6] = Math.Atanh(s);
    }
}

/// <summary>The orbit of period 2π, for a semi-major axis of 1.</summary>
[FilterModel(States = 4, Order = 3)]
internal sealed partial class Kepler
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        double pull = -Math.Pow((x[0] * x[0]) + (x[1] * x[1]), -1.5);
        rate[0] = x[2];
        rate[1] = x[3];
        rate[2] = pull * x[0];
        rate[3] = pull * x[1];
    }
}

/// <summary>The same orbit, a state that grows with the time, and the integral of a narrow bump in that state.</summary>
[FilterModel(States = 6, Order = 2)]
internal sealed partial class OrbitPastBump
{
    private const double Centre = 25.3, Width = 1e-3;

    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        double pull = -Math.Pow((x[0] * x[0]) + (x[1] * x[1]), -1.5), offset = (x[4] - Centre) / Width;
        rate[0] = x[2];
        rate[1] = x[3];
        rate[2] = pull * x[0];
        rate[3] = pull * x[1];
        rate[4] = 1;
        rate[5] = Math.Exp(-offset * offset) / Width;
    }
}

/// <summary>A spring, and the integral of a peak in its position whose tails are too low for error control.</summary>
[FilterModel(States = 3, Order = 1)]
internal sealed partial class SpringPastPole
{
    public const double Width = 1e-7;

    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        double offset = x[0] - 0.6, peak = 1 / ((offset * offset) + (Width * Width));
        rate[0] = x[1];
        rate[1] = -x[0];
        rate[2] = Width * Width * Width * peak * peak;
    }
}

/// <summary>From zero, the first three have terms that vanish: all up to order 30, the even ones, and the odd ones.</summary>
[FilterModel(States = 4, Order = 1)]
internal sealed partial class FromRest
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = Math.Pow(x[3], 15) * Math.Pow(x[3], 15);
        rate[1] = 1 + (x[1] * x[1]);
        rate[2] = Math.Sin(9 * x[3]);
        rate[3] = 1;
    }
}

/// <summary>A spring with a frequency in any unit of time.</summary>
[FilterModel(States = 2, Order = 1)]
internal sealed partial class Spring
{
    public double Frequency { get; init; } = 1;

    [Dynamics]
    private void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = Frequency * x[1];
        rate[1] = -Frequency * x[0];
    }
}

[FilterModel(States = 1, Order = 1)]
internal sealed partial class Driven
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate, double time) => rate[0] = Math.Cos(time);
}

/// <summary>A spring beside the root of a state that stays at zero, which has no series.</summary>
[FilterModel(States = 3, Order = 1)]
internal sealed partial class EmptyTank
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = x[1];
        rate[1] = -x[0];
        rate[2] = -Math.Sqrt(x[2]);
    }
}

[FilterModel(States = 1, Order = 1)]
internal sealed partial class Kinked
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = -x[0] * Math.Abs(x[0]);
}

[FilterModel(States = 1, Order = 1)]
internal sealed partial class Special
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = DaMath.Gamma(x[0]);
}

[FilterModel(States = 1, Order = 1)]
internal sealed partial class Endless
{
    [Dynamics]
    private static void Rates(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = DaMath.Sinc(x[0]);
}

[FilterModel(States = 1, Order = 1)]
internal sealed partial class OpaqueTime
{
    public Func<double, double> Input { get; init; } = Math.Sin;

    [Dynamics]
    private void Rates(ReadOnlySpan<double> x, Span<double> rate, double time) => rate[0] = Input(time) - x[0];
}
