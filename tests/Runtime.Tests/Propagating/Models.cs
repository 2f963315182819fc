namespace DaruffGen.Runtime.Tests.Propagating;

/// <summary>The height and the speed of a ball.</summary>
[FilterModel(States = 2, Order = 5)]
internal sealed partial class Ball
{
    public double Gravity { get; set; } = 10;

    public double Level { get; set; } = 1e9;

    [Dynamics]
    private void Fall(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], -Gravity);

    [Event(Direction = EventDirection.Falling, Terminal = true)]
    private static double Impact(ReadOnlySpan<double> x) => x[0];

    [Event]
    private static double Apex(ReadOnlySpan<double> x) => x[1];

    [Event]
    private double Pass(ReadOnlySpan<double> x) => x[0] - Level;
}

[FilterModel(States = 2, Order = 5)]
internal sealed partial class Spring
{
    public double Level { get; set; } = 1e9;

    [Dynamics]
    private static void Swing(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], -x[0]);

    [Event(Direction = EventDirection.Rising)]
    private static double Section(ReadOnlySpan<double> x) => x[0];

    [Event]
    private double Pass(ReadOnlySpan<double> x) => x[0] - Level;
}

/// <summary>A spring, and the integral of how far its energy is from 1.</summary>
[FilterModel(States = 3, Order = 3)]
internal sealed partial class Audited
{
    [Dynamics]
    private static void Swing(ReadOnlySpan<double> x, Span<double> rate) =>
        (rate[0], rate[1], rate[2]) = (x[1], -x[0], (x[0] * x[0]) + (x[1] * x[1]) - 1);
}

/// <summary>A turning vector. The rate of its third state is zero but for rounding, as the spin of a symmetric top has it.</summary>
[FilterModel(States = 3, Order = 2)]
internal sealed partial class Top
{
    public double Inertia { get; set; } = 0.3;

    [Dynamics]
    private void Turn(ReadOnlySpan<double> x, Span<double> rate)
    {
        (double first, double second) = (Inertia * x[0], Inertia * x[1]);
        (rate[0], rate[1], rate[2]) = (x[1], -x[0], (first * x[1]) - (second * x[0]));
    }
}

/// <summary>Position and velocity in the plane of an orbit.</summary>
[FilterModel(States = 4, Order = 3)]
internal sealed partial class Kepler
{
    public double Mu { get; set; } = 1;

    [Dynamics]
    private void Gravity(ReadOnlySpan<double> x, Span<double> rate)
    {
        double pull = -Mu * Math.Pow((x[0] * x[0]) + (x[1] * x[1]), -1.5);
        (rate[0], rate[1]) = (x[2], x[3]);
        (rate[2], rate[3]) = (pull * x[0], pull * x[1]);
    }

    [Event(Direction = EventDirection.Rising)]
    private static double Periapsis(ReadOnlySpan<double> x) => (x[0] * x[2]) + (x[1] * x[3]);
}

/// <summary>A ball whose dynamics and event loop over arrays of any length, so that both are routines.</summary>
[FilterModel(States = 2, Order = 5)]
internal sealed partial class LoadedBall
{
    public double[] Pulls { get; set; } = [4, 6];

    public double[] Layers { get; set; } = [-1, 1];

    [Dynamics]
    private void Fall(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = x[1];
        foreach (double pull in Pulls)
        {
            rate[1] -= pull;
        }
    }

    [Event(Terminal = true)]
    private double Impact(ReadOnlySpan<double> x)
    {
        double height = x[0];
        foreach (double layer in Layers)
        {
            height -= layer;
        }

        return height;
    }
}

/// <summary>A ball that falls twice as hard below a height of 5, and that the ground pushes back.</summary>
[FilterModel(States = 2, Order = 5)]
internal sealed partial class LayeredBall
{
    [Dynamics]
    private static void Fall(ReadOnlySpan<double> x, Span<double> rate) =>
        (rate[0], rate[1]) = (x[1], x[0] > 5 ? -10 : x[0] > 0 ? -20 : 300);

    [Event(Direction = EventDirection.Falling)]
    private static double Impact(ReadOnlySpan<double> x) => x[0];

    [Event(Direction = EventDirection.Rising)]
    private static double Rebound(ReadOnlySpan<double> x) => x[0];
}

/// <summary>A block under dry friction, beside a clock.</summary>
[FilterModel(States = 3, Order = 3)]
internal sealed partial class Puck
{
    [Dynamics]
    private static void Slide(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1], rate[2]) = (x[1], -2 * Math.Sign(x[1]), 1);

    [Event]
    private static double Stop(ReadOnlySpan<double> x) => x[1];

    [Event]
    private static double Whistle(ReadOnlySpan<double> x) => x[2] - x[0];
}

/// <summary>x = x₀·eᵗ, so that it is never slow, and a second state that does not move.</summary>
[FilterModel(States = 2, Order = 5)]
internal sealed partial class Growth
{
    [Dynamics]
    private static void Grow(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = x[0];

    [Event]
    private static double Overtake(double t, ReadOnlySpan<double> x) => x[0] - (x[1] * Math.Exp(-t));

    [Event]
    private static double Alarm(double t, ReadOnlySpan<double> x) => t - 0.5;
}

/// <summary>x = x₀ + t², y = y₀ + sin t. Its other forms are a routine, and one that reads the time through a delegate.</summary>
[FilterModel(States = 2, Order = 5)]
internal sealed partial class Driven
{
    [Dynamics]
    private static void Move(double t, ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (2 * t, Math.Cos(t));

    [Event]
    private static double Gate(ReadOnlySpan<double> x) => x[0] - 4;
}

/// <inheritdoc cref="Driven"/>
[FilterModel(States = 2, Order = 5)]
internal sealed partial class BlindlyDriven
{
    public Func<double, double> Input { get; set; } = Math.Cos;

    [Dynamics]
    private void Move(double t, ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (2 * t, Input(t));

    [Event]
    private static double Gate(ReadOnlySpan<double> x) => x[0] - 4;
}

/// <inheritdoc cref="Driven"/>
[FilterModel(States = 2, Order = 5)]
internal sealed partial class LoadedDriven
{
    public double[] Slopes { get; set; } = [0.5, 1.5];

    [Dynamics]
    private void Move(double t, ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[1] = Math.Cos(t);
        foreach (double slope in Slopes)
        {
            rate[0] += slope * t;
        }
    }

    [Event]
    private static double Gate(ReadOnlySpan<double> x) => x[0] - 4;
}

[FilterModel(States = 2, Order = 5)]
internal sealed partial class Burn
{
    [Dynamics]
    private static void Move(double t, ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (x[1], t > 1 ? 2 : 0);

    [Event]
    private static double Gate(ReadOnlySpan<double> x) => x[0] - 3;
}

/// <summary>A state that follows sin t with a lag of a microsecond, and a level.</summary>
[FilterModel(States = 2, Order = 3)]
internal sealed partial class Servo
{
    [Dynamics]
    private static void Track(double t, ReadOnlySpan<double> x, Span<double> rate) => rate[0] = Lag.Rate * (Math.Sin(t) - x[0]);

    [Event]
    private static double Reach(ReadOnlySpan<double> x) => x[0] - x[1];
}

/// <summary>Constant speed, so that one step covers any interval and only the events limit it.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class Coast
{
    [Dynamics]
    private static void Move(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = 1;

    [Event]
    private static double Wave(ReadOnlySpan<double> x) => Math.Sin(x[0]);

    [Event]
    private static double Bump(ReadOnlySpan<double> x) => Math.Exp(-1e6 * (x[0] - 70) * (x[0] - 70)) - 0.5;

    [Event]
    private static double Window(ReadOnlySpan<double> x) => x[0] > 30 && x[0] < 30.001 ? 1 : -1;

    [Event]
    private static double Cluster(ReadOnlySpan<double> x) => (x[0] - 50) * (x[0] - 50.01) * (x[0] - 50.02);

    [Event]
    private static double Root(ReadOnlySpan<double> x) => Math.Sqrt(200 - x[0]) + 1;

    [Event]
    private static double Flat(ReadOnlySpan<double> x) => (x[0] - 20) * (x[0] - 20) * (x[0] - 20);
}

/// <summary>A slow decay, and a state that follows it with a lag of a microsecond.</summary>
[FilterModel(States = 2, Order = 3)]
internal sealed partial class Lag
{
    public const double Rate = 1e6;

    [Dynamics]
    private static void Decay(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (-x[0], Rate * (x[0] - x[1]));

    [Event(Direction = EventDirection.Falling)]
    private static double Half(ReadOnlySpan<double> x) => x[0] - 0.5;

    [Event(Direction = EventDirection.Falling)]
    private static double LateHalf(ReadOnlySpan<double> x) => x[1] - 0.5;
}

[FilterModel(States = 1, Order = 2)]
internal sealed partial class Logistic
{
    [Dynamics(Discrete = true)]
    private static void Next(ReadOnlySpan<double> x, Span<double> next) => next[0] = 3 * x[0] * (1 - x[0]);
}

[FilterModel(States = 1, Order = 2)]
internal sealed partial class BlowUp
{
    [Dynamics]
    private static void Grow(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = x[0] * x[0];
}

[FilterModel(States = 1, Order = 1)]
internal sealed partial class Still;
