namespace DaruffGen.Examples;

/// <summary>The scalar growth model. Its sensor cannot tell the sign of the state, so the posterior often has two modes.</summary>
[FilterModel(States = 1, Order = 2)]
internal sealed partial class GrowthModel : IMovingModel
{
    private const double NoiseVariance = 10;

    [Dynamics(Discrete = true)]
    public static void Grow(ReadOnlySpan<double> x, Span<double> next, double time) =>
        next[0] = x[0] / 2 + 25 * x[0] / (1 + x[0] * x[0]) + 8 * Math.Cos(1.2 * (time + 1));

    [ProcessNoise]
    public static void Disturbance(ReadOnlySpan<double> x, Span<double> covariance) => covariance[0] = NoiseVariance;

    [Measurement]
    public double Measure(ReadOnlySpan<double> x) => x[0] * x[0] / 20;

    public void Simulate(Span<double> x, int step, Noise noise)
    {
        Grow([x[0]], x, time: step - 1);
        x[0] += noise.Gaussian(Math.Sqrt(NoiseVariance));
    }
}
