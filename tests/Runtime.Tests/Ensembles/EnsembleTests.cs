using System.Runtime.Intrinsics;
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
            new GaussianNoise(2, new Passes(new Workers(1))).Add(ensemble, [1, 0, 0, 1], rank: 2, Normals.Key(0, draw));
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

    // The stated mean is off the particles' own, as that of quaternions is, along a direction in which they hardly spread.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ExactNoiseAddsJustItsCovariance(bool weighted)
    {
        var passes = new Passes(new Workers(1));
        (var moments, var random, var cloud) = (new Moments(2, passes), new Random(1), new Cloud(2, 100));
        for (int p = 0; p < cloud.Count; p++)
        {
            cloud.Particles[p, 0] = random.NextDouble();
            cloud.Particles[p, 1] = cloud.Particles[p, 0] + 1e-4 * random.NextDouble();
            cloud.Weights.Edit()[p] = weighted ? random.NextDouble() : 1;
        }

        cloud.Weights.Normalize();
        moments.Measure(cloud);
        double[] expected = [.. cloud.Mean, .. cloud.Covariance.ToArray().Zip([4, 2, 2, 10], (own, added) => own + added)];
        cloud.Mean[1] += 0.01;
        new ExactNoise(2, passes, moments, new GaussianNoise(2, passes)).Add(cloud, [2, 0, 1, 3], rank: 2, key: 5);
        moments.Measure(cloud);
        Filtering.Kit.Near(expected, [.. cloud.Mean, .. cloud.Covariance], 1e-7);
    }

    // Known answers published with Random123.
    [Theory]
    [InlineData(0u, 0u, 0UL, 0x9d1c5ec6, 0x8bd50731)]
    [InlineData(0x243f6a88, 0x85a308d3, 0x0370734413198a2e, 0xba3e4725, 0xf27d669e)]
    public void ThreefryGivesItsKnownAnswers(uint first, uint second, ulong key, uint x, uint y)
    {
        (Vector512<uint> a, Vector512<uint> b) = (Vector512.Create(first), Vector512.Create(second));
        Normals.Threefry(ref a, ref b, key);
        Assert.Equal((x, y), (a[0], b[0]));
    }

    [Fact]
    public void NormalsAreTheBoxMullerTransformOfTheBits()
    {
        double[] row = new double[Block.Lanes];
        for (int block = 0; block < 1000; block++)
        {
            (Vector512<uint> a, Vector512<uint> b) = (default, Vector512.Create((uint)block));
            Normals.Threefry(ref a, ref b, 5);
            Normals.Fill(5, block, row);
            double radius = Math.Sqrt(-2 * Math.Log(((a[0] >> 1) + 0.5) / (1L << 31))), angle = (int)b[0] * Math.PI / (1L << 33);
            angle = ((b[0] & 1) == 0 ? angle : Math.PI / 2 - angle) + (b[0] & 2) * Math.PI / 2;
            Filtering.Kit.Near([radius * Math.Cos(angle), radius * Math.Sin(angle)], [row[0], row[16]], 2e-6);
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
