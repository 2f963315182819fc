using DaruffGen.CompilerServices;

namespace DaruffGen.Runtime.Tests.Ensembles;

public class EnsembleTests
{
    [Theory]
    [InlineData(1, 5, 1, 1)]
    [InlineData(2, 8, 2, 31)]
    [InlineData(3, 1, 4, 32)]
    [InlineData(7, 2, 5, 33)]
    [InlineData(10, 2, 10, 101)]
    [InlineData(4, 3, 3, 0)]
    public void ManyPointsEvaluateAsEachDoesAlone(int variables, int order, int outputs, int count)
    {
        var random = new Random(variables);
        double[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => 2 * random.NextDouble() - 1)];
        var algebra = new LoopAlgebra(variables, order);
        var map = new TaylorMap(algebra, Draw(outputs * algebra.Length));
        double[] points = Draw(count * variables), results = new double[count * outputs];
        map.EvaluateMany(points, results);
        Filtering.Kit.Near([.. points.Chunk(variables).SelectMany(point => map.Evaluate(point))], results, 1e-13);
        Assert.Throws<ArgumentException>(() => map.EvaluateMany(points, new double[results.Length + 1]));
    }

    [Fact]
    public void NoiseIsGaussianAndIndependentBetweenStatesParticlesAndDraws()
    {
        const int Count = 200_000;
        static double[] Draw(ulong draw, int state)
        {
            var ensemble = new Ensemble(2, Count);
            new GaussianNoise(2, new Workers(1)).Add(ensemble, [1, 0, 0, 1], 0, draw);
            return [.. Enumerable.Range(0, Count).Select(particle => ensemble[particle, state])];
        }

        double[] x = Draw(0, 0);
        double error = 4 / Math.Sqrt(Count);
        Assert.All([-3, -1, 0, 0.5, 2], z => Assert.Equal(DaMath.Erfc(-z / Math.Sqrt(2)) / 2, x.Count(value => value < z) / (double)Count, error / 2));
        Assert.Equal(3, x.Average(value => Math.Pow(value, 4)), 10 * error);
        foreach (double[] other in new[] { Draw(0, 1), Draw(1, 0), x[1..], x[16..], x[32..] })
        {
            Assert.Equal(0, x.Zip(other, (a, b) => a * b).Average(), error);
            Assert.Equal(1, x.Zip(other, (a, b) => a * a * b * b).Average(), 3 * error);
        }
    }

    [Fact]
    public void WorkersRunEachItemOnceAndRethrowTheFirstFailure()
    {
        var workers = new Workers(4);
        var job = new Counting();
        for (int round = 0; round < 2000; round++)
        {
            workers.Run(job, 1 + round % 20);
        }

        Assert.Equal(Enumerable.Range(0, 20).Select(item => 100 * (20 - item)), job.Counts);
        Assert.Equal("20", Assert.Throws<InvalidOperationException>(() => workers.Run(job, 500)).Message);
    }

    private sealed class Counting : IJob
    {
        public int[] Counts { get; } = new int[20];

        public void Execute(int item, int worker) => Counts[item < Counts.Length ? item : throw new InvalidOperationException($"{item}")]++;
    }
}
