namespace DaruffGen.Runtime.Tests.Integration;

[FilterModel(States = 3, Order = 4)]
internal sealed partial class Robertson
{
    [Dynamics]
    private static void React(ReadOnlySpan<double> y, Span<double> rate)
    {
        rate[0] = (-0.04 * y[0]) + (1e4 * y[1] * y[2]);
        rate[1] = (0.04 * y[0]) - (1e4 * y[1] * y[2]) - (3e7 * y[1] * y[1]);
        rate[2] = 3e7 * y[1] * y[1];
    }
}

/// <summary>Robertson's problem from a list of any length, which makes it a routine.</summary>
[FilterModel(States = 3, Order = 2)]
internal sealed partial class LoadedRobertson
{
    public double[] Parts { get; set; } = [0.01, 0.03];

    [Dynamics]
    private void React(ReadOnlySpan<double> y, Span<double> rate)
    {
        double decay = 0;
        foreach (double part in Parts)
        {
            decay += part * y[0];
        }

        rate[0] = (1e4 * y[1] * y[2]) - decay;
        rate[2] = 3e7 * y[1] * y[1];
        rate[1] = -rate[0] - rate[2];
    }
}

[FilterModel(States = 2, Order = 3)]
internal sealed partial class VanDerPol
{
    public double Mu { get; set; } = 1000;

    [Dynamics]
    private void Swing(ReadOnlySpan<double> y, Span<double> rate)
    {
        rate[0] = y[1];
        rate[1] = (Mu * (1 - (y[0] * y[0])) * y[1]) - y[0];
    }
}

[FilterModel(States = 8, Order = 2)]
internal sealed partial class Hires
{
    [Dynamics]
    private static void React(ReadOnlySpan<double> y, Span<double> rate)
    {
        double binding = 280 * y[5] * y[7];
        rate[0] = (-1.71 * y[0]) + (0.43 * y[1]) + (8.32 * y[2]) + 0.0007;
        rate[1] = (1.71 * y[0]) - (8.75 * y[1]);
        rate[2] = (-10.03 * y[2]) + (0.43 * y[3]) + (0.035 * y[4]);
        rate[3] = (8.32 * y[1]) + (1.71 * y[2]) - (1.12 * y[3]);
        rate[4] = (-1.745 * y[4]) + (0.43 * (y[5] + y[6]));
        rate[5] = -binding + (0.69 * y[3]) + (1.71 * y[4]) - (0.43 * y[5]) + (0.69 * y[6]);
        rate[6] = binding - (1.81 * y[6]);
        rate[7] = (1.81 * y[6]) - binding;
    }
}

[FilterModel(States = 3, Order = 2)]
internal sealed partial class Oregonator
{
    [Dynamics]
    private static void React(ReadOnlySpan<double> y, Span<double> rate)
    {
        rate[0] = 77.27 * (y[1] + (y[0] * (1 - (8.375e-6 * y[0]) - y[1])));
        rate[1] = (y[2] - ((1 + y[0]) * y[1])) / 77.27;
        rate[2] = 0.161 * (y[0] - y[2]);
    }
}

/// <summary>A position driven by a Gauss-Markov velocity of unit variance, and a constant that nothing moves.</summary>
[FilterModel(States = 3, Order = 2)]
internal sealed partial class FastMarkov
{
    public double Tau { get; set; } = 1e-6;

    [Dynamics]
    private void Drift(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = x[1];
        rate[1] = (x[2] - x[1]) / Tau;
    }

    [ProcessNoise]
    private void Noise(ReadOnlySpan<double> x, Span<double> q) => q[4] = 2 / Tau;
}

/// <summary>A spring and damper that pull a shaken mass towards a target, which decays slowly.</summary>
[FilterModel(States = 3, Order = 2)]
internal sealed partial class StiffMount
{
    public double Frequency { get; set; } = 1e5;

    public double Ratio { get; set; } = 0.05;

    public double Density { get; set; }

    [Dynamics]
    private void Pull(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = x[1];
        rate[1] = (Frequency * Frequency * (x[2] - x[0])) - (2 * Ratio * Frequency * x[1]);
        rate[2] = -x[2];
    }

    [ProcessNoise]
    private void Noise(ReadOnlySpan<double> x, Span<double> q) => q[4] = Density;
}

/// <summary>The first state follows the sine of the time since an epoch, ever more or less tightly. The second is its integral.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class ProtheroRobinson
{
    public double Epoch { get; set; }

    public double Rate { get; set; } = 1e6;

    /// <summary>The rate swings between its full value and e to minus twice this of it.</summary>
    public double Fading { get; set; }

    [Dynamics]
    private void Follow(double t, ReadOnlySpan<double> x, Span<double> rate)
    {
        double age = t - Epoch;
        rate[0] = (Rate * Math.Exp(Fading * (Math.Cos(age) - 1)) * (Math.Sin(age) - x[0])) + Math.Cos(age);
        rate[1] = x[0];
    }
}

/// <summary>A rod in 20 cells whose ends are held at zero.</summary>
[FilterModel(States = Cells, Order = 1)]
internal sealed partial class HeatedRod
{
    public const int Cells = 20;

    public double Conduction { get; set; } = 441;

    public double Density { get; set; }

    [Dynamics]
    private void Conduct(ReadOnlySpan<double> u, Span<double> rate)
    {
        for (int i = 0; i < Cells; i++)
        {
            rate[i] = Conduction * ((i > 0 ? u[i - 1] : 0) - (2 * u[i]) + (i < Cells - 1 ? u[i + 1] : 0));
        }
    }

    [ProcessNoise]
    private void Noise(ReadOnlySpan<double> u, Span<double> q)
    {
        for (int i = 0; i < Cells; i++)
        {
            q[i * (Cells + 1)] = Density;
        }
    }
}

/// <summary>A fast state that is slaved to the square of a slow one: x′ = −x², and y decays to x² at a given rate.</summary>
[FilterModel(States = 2, Order = 8)]
internal sealed partial class SlavedSquare
{
    [Dynamics]
    private static void Decay(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = -x[0] * x[0];
        rate[1] = (1e7 * ((x[0] * x[0]) - x[1])) - (2 * x[0] * x[0] * x[0]);
    }
}

/// <summary>A fast actuator of limited speed, whose command turns from 1 to −1 at time 3, and the integral of its position.</summary>
[FilterModel(States = 2, Order = 2)]
internal sealed partial class LimitedActuator
{
    [Dynamics]
    private static void Follow(double t, ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = Math.Clamp(1e6 * ((t < 3 ? 1 : -1) - x[0]), -2, 2);
        rate[1] = x[0];
    }
}
