using System.Globalization;
using DaruffGen.Examples;

namespace DaruffGen.Runtime.Tests.Filtering;

/// <summary>What the filter tests share.</summary>
public static class Kit
{
    private const double Degree = Math.PI / 180;
    private static readonly double Spin = 10 * Degree / Math.Sqrt(14);

    public static TheoryData<string> AllFilters => ["da", "random", "random par", "ode", "par", "ekf"];

    public static TheoryData<string> ExactFilters => ["da", "ode", "par", "ekf"];

    internal static double[] AttitudeStart => [0.5, 0.5, 0.5, 0.5, Spin, 2 * Spin, 3 * Spin, 0, 0, 0];

    internal static double[] AttitudeMeasurement => [0.35, 0.47, 0.81, 0.91, 0.40, 0.06, 0.05, 0.09, 0.15];

    internal static double[] AttitudeCovariance
    {
        get
        {
            static double Sigma(int i) => i < 4 ? 0.05 : i < 7 ? Degree : Degree / 2;
            return [.. Enumerable.Range(0, 100).Select(i => Sigma(i / 10) * Sigma(i % 10) * Math.Pow(0.3, Math.Abs(i / 10 - i % 10)))];
        }
    }

    internal static Sensor AttitudeSensor(AttitudeModel model) =>
        model.SensorsSensor(Covariance.FromSigmas([.. Enumerable.Range(0, 9).Select(i => i < 6 ? 0.01 : 0.2 * Degree)]));

    /// <summary>The "random" kinds have the default diffusion. The others are deterministic, so that they can be held to Kalman exactly.</summary>
    internal static IFilter Make(string kind, IFilterModel model, double[] mean, double[] covariance, FilterOptions options = null)
    {
        options ??= new FilterOptions { Particles = 200 };
        options = kind.StartsWith("random", StringComparison.Ordinal) || options.Diffusion == Diffusion.None ? options : options with { Diffusion = Diffusion.Deterministic };
        return kind switch
        {
            "da" or "random" => new DaruffFilter(model, mean, covariance, options),
            "ode" => new OdeFlowFilter(model, mean, covariance, options with { Vectorize = false, Threads = 1 }),
            "par" or "random par" => new OdeFlowFilter(model, mean, covariance, options),
            "ukf" => new UnscentedKalmanFilter(model, mean, covariance, options),
            _ => new ExtendedKalmanFilter(model, mean, covariance, options),
        };
    }

    internal static string[][] Reference(string name) =>
        [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference", name)).Skip(1).Select(line => line.Split(','))];

    internal static double[] Numbers(IEnumerable<string> cells) => [.. cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    internal static double[] Particles(IFilter filter)
    {
        double[] particles = new double[(filter as ParticleFlowFilter)?.ParticleCount * filter.States ?? 0];
        (filter as ParticleFlowFilter)?.CopyParticlesTo(particles);
        return particles;
    }

    /// <summary>Everything that a filter shows of itself.</summary>
    internal static double[] State(IFilter filter) => [filter.Time, .. filter.Mean, .. filter.Covariance, .. Particles(filter)];

    internal static void Near(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.True(Math.Abs(expected[i] - actual[i]) <= tolerance, $"Value {i} is {actual[i]}, not {expected[i]} ± {tolerance}.");
        }
    }

    /// <summary>Compares in units of the expected σ, with the moments measured on the particles if there are any.</summary>
    internal static void HasMoments(IFilter filter, double[] mean, double[] covariance, double tolerance)
    {
        int n = mean.Length;
        double[][] particles = [.. Particles(filter).Chunk(n)];
        double[] centre = particles.Length == 0 ? [.. filter.Mean] : [.. Enumerable.Range(0, n).Select(i => particles.Average(x => x[i]))];
        for (int i = 0; i < n; i++)
        {
            Near([mean[i], mean[i]], [centre[i], filter.Mean[i]], tolerance * Math.Sqrt(covariance[i * n + i]) + 1e-13 * Math.Abs(mean[i]));
            for (int j = 0; j < n; j++)
            {
                double expected = covariance[i * n + j], reported = filter.Covariance[i * n + j];
                double measured = particles.Length == 0 ? reported : particles.Average(x => (x[i] - centre[i]) * (x[j] - centre[j]));
                Near([expected, expected], [measured, reported], tolerance * Math.Sqrt(covariance[i * n + i] * covariance[j * n + j]) + 1e-25);
            }
        }
    }
}
