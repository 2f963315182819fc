using static DaruffGen.Runtime.Tests.Filtering.Kit;

namespace DaruffGen.Runtime.Tests.Open;

public class SimulationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(3000)]
    public void LinearNoiseHasItsCovarianceInBatchesOfAnySize(int batch)
    {
        double[][] ends = Ends(new Cart(), [1, 2, 3], time: 2, count: 3000, batch);
        HasMean(5, ends.Select(x => x[0]));
        HasMean(0.8, ends.Select(x => Math.Pow(x[0] - 5, 2)));
        HasMean(0.6, ends.Select(x => (x[0] - 5) * (x[1] - 2)));
        HasMean(3 * 0.36, ends.Select(x => Math.Pow(x[1] - 2, 4)));
        Assert.All(ends, x => Assert.Equal(3, x[2]));
    }

    [Theory]
    [InlineData(1, 600)]
    [InlineData(6000, 6000)]
    public void NoiseThatFollowsTheStateIsItos(int batch, int count)
    {
        double[][] ends = Ends(new Stock(), [1], time: 2, count, batch);
        HasMean(Math.Exp(0.2), ends.Select(x => x[0]));
        HasMean(-0.05, ends.Select(x => Math.Log(x[0])));
        HasMean(0.5, ends.Select(x => Math.Pow(Math.Log(x[0]) + 0.05, 2)));
    }

    [Theory]
    [InlineData(1, 40)]
    [InlineData(3000, 3000)]
    public void NoisePassesThroughCurvedDynamics(int batch, int count)
    {
        double[][] ends = Ends(new Wanderer(), [0, 0], time: 2, count, batch);
        HasMean(2 * (1 - Math.Exp(-1)), ends.Select(x => x[0]));
        HasMean(Math.Exp(-1), ends.Select(x => Math.Cos(x[1])));
        Assert.All(ends, x => Assert.InRange(x[1], -Math.PI, Math.PI));
    }

    [Fact]
    public void AQuaternionDiffusesOnItsSphere()
    {
        double[][] ends = Ends(new Top(), [1, 0, 0, 0], time: Math.PI, count: 1000, batch: 1000);
        HasMean((1 - Math.Exp(-0.01 * Math.PI)) * 3 / 4, ends.Select(q => 1 - q[3] * q[3]));
        Assert.All(ends, q => Assert.Equal(1, q.Sum(part => part * part), 1e-14));
    }

    [Fact]
    public void DiscreteNoiseIsTakenWhereEachStateStarts()
    {
        double[] states = [.. Enumerable.Range(0, 20000).SelectMany(p => new[] { p % 2 == 0 ? 1 : 1.1, 0 })];
        new OpenModel(new Stepped()).Move(0, 4, states);
        HasMean(4, states.Where((_, i) => i % 4 == 0).Select(x => x * x));
        HasMean(4.84, states.Where((_, i) => i % 4 == 2).Select(x => x * x));
    }

    [Fact]
    public void MeasurementsHaveTheirSensorsNoise()
    {
        var cart = new Cart();
        var truth = new Simulation(cart, [1, 2, 3]);
        Sensor both = cart.BothSensor([2, 1, 1, 3]);
        double[][] Errors() => [.. Enumerable.Range(0, 10000).Select(_ => truth.Measure(both)).Select(y => new[] { y[0] - 4, y[1] - 2 })];
        double[][] errors = Errors();
        HasMean(2, errors.Select(e => e[0] * e[0]));
        HasMean(1, errors.Select(e => e[0] * e[1]));
        HasMean(3, errors.Select(e => e[1] * e[1]));

        // In two dimensions, the squared distance of Student's t is above d with probability (1 + d/ν)^(−ν/2).
        foreach (double degrees in new[] { 1.0, 5 })
        {
            both.DegreesOfFreedom = degrees;
            IEnumerable<double> distances = Errors().Select(e => (3 * e[0] * e[0] - 2 * e[0] * e[1] + 2 * e[1] * e[1]) / 5);
            HasMean(Math.Pow(1 + 6 / degrees, -degrees / 2), distances.Select(distance => distance > 6 ? 1.0 : 0));
        }

        Assert.Contains("'Counts' is a [Likelihood]", Assert.Throws<ArgumentException>(() => truth.Measure(cart.CountsSensor())).Message);
    }

    [Fact]
    public void APathDependsOnItsSeedAndNotOnWhatIsMeasured()
    {
        var cart = new Cart();
        double[] Path(ulong seed, bool measures)
        {
            var truth = new Simulation(cart, [0, 0, 0], Covariance.FromSigmas(1, 1, 0), new FilterOptions { Seed = seed });
            for (int time = 1; time <= 3; time++)
            {
                truth.Advance(time);
                _ = measures ? truth.Measure(cart.BothSensor([1, 0, 0, 1])) : null;
            }

            return [.. truth.State];
        }

        Near(Path(1, measures: false), Path(1, measures: true), 0);
        Assert.NotEqual(Path(1, measures: false), Path(2, measures: false));
    }

    private static double[][] Ends(IFilterModel model, double[] start, double time, int count, int batch)
    {
        var open = new OpenModel(model, new FilterOptions { Threads = 1 });
        double[] states = [.. Enumerable.Repeat(start, count).SelectMany(state => state)];
        for (int first = 0; first < count; first += batch)
        {
            open.Move(0, time, states.AsSpan(first * start.Length, batch * start.Length));
        }

        return [.. states.Chunk(start.Length)];
    }

    private static void HasMean(double expected, IEnumerable<double> samples)
    {
        double[] all = [.. samples];
        double mean = all.Average(), error = Math.Sqrt(all.Average(sample => Math.Pow(sample - mean, 2)) / all.Length);
        Assert.Equal(expected, mean, 3.5 * error);
    }
}
