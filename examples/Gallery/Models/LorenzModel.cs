using System.Runtime.CompilerServices;

namespace DaruffGen.Examples;

/// <summary>Lorenz's system of 1963, seen every 0.5 by its distance from the centre of one wing.</summary>
[FilterModel(States = 3, Order = 2)]
internal sealed partial class LorenzModel : IMovingModel
{
    private const double Interval = 0.5;
    private const int Substeps = 20;
    private const double NoiseSigma = 0.05;

    /// <summary>Classical Runge-Kutta steps over one interval.</summary>
    [Dynamics(Discrete = true)]
    public static void Advance(ReadOnlySpan<double> x, Span<double> next)
    {
        const double H = Interval / Substeps;
        Vector3 point = Vector3.From(x);
        for (int substep = 0; substep < Substeps; substep++)
        {
            Vector3 k1 = Rate(point);
            Vector3 k2 = Rate(point + H / 2 * k1);
            Vector3 k3 = Rate(point + H / 2 * k2);
            Vector3 k4 = Rate(point + H * k3);
            point += H / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
        }

        point.CopyTo(next);
    }

    [ProcessNoise]
    public static void Disturbance(ReadOnlySpan<double> x, Span<double> covariance) =>
        covariance[0] = covariance[4] = covariance[8] = NoiseSigma * NoiseSigma;

    [Measurement]
    public double Measure(ReadOnlySpan<double> x)
    {
        var wing = new Vector3(6 * Math.Sqrt(2), 6 * Math.Sqrt(2), 27);
        return (Vector3.From(x) - wing).Length;
    }

    public void Simulate(Span<double> x, int step, Noise noise)
    {
        Advance(x, x);
        noise.Perturb(x, [NoiseSigma, NoiseSigma, NoiseSigma]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3 Rate(Vector3 p) => new(10 * (p.Y - p.X), p.X * (28 - p.Z) - p.Y, p.X * p.Y - 8.0 / 3 * p.Z);
}
