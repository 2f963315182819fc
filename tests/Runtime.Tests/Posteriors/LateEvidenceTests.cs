using static DaruffGen.Runtime.Tests.Posteriors.Quadrature;

namespace DaruffGen.Runtime.Tests.Posteriors;

[FilterModel(States = 2, Order = 2)]
internal sealed partial class Drifter
{
    [Dynamics(Discrete = true)]
    private static void Move(ReadOnlySpan<double> x, Span<double> next) => (next[0], next[1]) = (x[0] + x[1], x[1]);

    [ProcessNoise]
    private static void Noise(ReadOnlySpan<double> x, Span<double> q) => q[0] = 0.0025;

    [Measurement]
    private static double Position(ReadOnlySpan<double> x) => x[0];
}

/// <summary>The states are east, north, heading and speed.</summary>
[FilterModel(States = 4, Order = 2, Angles = [2])]
internal sealed partial class Walker
{
    [Dynamics(Discrete = true)]
    public static void Move(ReadOnlySpan<double> x, Span<double> next)
    {
        (next[0], next[1]) = (x[0] + x[3] * Math.Cos(x[2]), x[1] + x[3] * Math.Sin(x[2]));
        (next[2], next[3]) = (x[2] + 0.1, x[3]);
    }

    [ProcessNoise]
    private static void Noise(ReadOnlySpan<double> x, Span<double> q) => (q[0], q[5], q[10], q[15]) = (0.04, 0.04, 0.0025, 0.0025);

    [Measurement]
    public static double Range(ReadOnlySpan<double> x) => double.Hypot(x[0] - 15, x[1] - 3);

    [Measurement]
    private static double East(ReadOnlySpan<double> x) => x[0];

    [Measurement]
    private static double Speed(ReadOnlySpan<double> x) => x[3];
}

/// <summary>A reading may call on a part of the posterior that the ones before it had left faint.</summary>
public class LateEvidenceTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void TheSecondReadingCanShowTheFirstToBeAnOutlier(ulong seed)
    {
        var model = new Drifter();
        Sensor sensor = model.PositionSensor([1]);
        sensor.DegreesOfFreedom = 4;
        var filter = new DaruffFilter(model, [0, 0], Covariance.FromSigmas(10, 1), new() { Particles = 2500, Seed = seed });
        filter.Update(sensor, [30]);
        filter.Step(1, sensor, [5]);

        static double Student(double residual) => -2.5 * Math.Log(1 + residual * residual / 4);
        static double Predicted(double x) =>
            Enumerable.Range(-25, 51).Select(i => x + 0.25 * i).Sum(start => Math.Exp(Gaussian(start, 0, 100) + Student(30 - start) + Gaussian(x, start, 1.0025)));
        Quadrature exact = Of(x => Math.Log(Predicted(x)) + Student(5 - x), -30, 50);
        Assert.Equal(exact.Mean, filter.Mean[0], 0.2 * Math.Sqrt(exact.Variance));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void ASpeedStretchesBothBranchesOfAnUnknownHeading(ulong seed)
    {
        var model = new Walker();
        var filter = new DaruffFilter(model, [0, 0, 0, 2], Covariance.FromSigmas(1, 1, 3, 0.5), new() { Particles = 20_000, Seed = seed });
        (Sensor range, Sensor speed) = (model.RangeSensor([0.25]), model.SpeedSensor([0.01]));
        filter.Step(1, range, [15.8]);
        filter.Step(2, speed, [2.38]);
        filter.Step(3, model.EastSensor([1]), [-2.9]);
        filter.Step(4, range, [21.3]);
        filter.Step(5, speed, [2.7]);
        Assert.Equal(1, filter.Sigma(1) / WeighedSigmaNorth(), 0.04);
    }

    // Plain importance sampling of whole paths.
    private static double WeighedSigmaNorth()
    {
        var random = new Random(1);
        (double total, double sum, double squares) = (0, 0, 0);
        double[] next = new double[4], noise = [0.2, 0.2, 0.05, 0.05];
        for (int path = 0; path < 1_000_000; path++)
        {
            double[] x = [random.Gaussian(), random.Gaussian(), 3 * random.Gaussian(), 2 + 0.5 * random.Gaussian()];
            double logWeight = 0;
            for (int step = 1; step <= 5 && logWeight > -30; step++)
            {
                Walker.Move(x, next);
                x = [.. next.Zip(noise, (value, sigma) => value + sigma * random.Gaussian())];
                logWeight += step switch
                {
                    1 => Gaussian(Walker.Range(x), 15.8, 0.25),
                    2 => Gaussian(x[3], 2.38, 0.01),
                    3 => Gaussian(x[0], -2.9, 1),
                    4 => Gaussian(Walker.Range(x), 21.3, 0.25),
                    _ => Gaussian(x[3], 2.7, 0.01),
                };
            }

            double weight = Math.Exp(logWeight);
            total += weight;
            sum += weight * x[1];
            squares += weight * x[1] * x[1];
        }

        return Math.Sqrt(squares / total - Math.Pow(sum / total, 2));
    }
}
