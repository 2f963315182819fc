namespace DaruffGen.Runtime.Tests.Filtering;

public class GuardTests
{
    [Fact]
    public void ParticlesAcrossABranchAreIntegrated()
    {
        var filter = new DaruffFilter(new Switching(), [1.5, 0], Covariance.FromSigmas(1, 1));
        double[][] before = [.. Kit.Particles(filter).Chunk(2)];
        filter.Predict(2);
        Kit.Near([.. before.SelectMany(x => new[] { x[0], x[1] + (x[0] > 0 ? 2 * (Math.Sqrt(x[0] + 100) - 9) : 0) })], Kit.Particles(filter), 1e-5);
        Assert.Equal(before.Count(x => x[0] <= 0), filter.Guard.Integrated);
        Assert.InRange(filter.Guard.Integrated, 30, 110);
    }

    [Fact]
    public void ABranchThatNoParticleCrossesCostsNothing()
    {
        var filter = new DaruffFilter(new Switching(), [-200, 0], Covariance.FromSigmas(1, 1));
        filter.Predict(2);
        Assert.Equal(0, filter.Guard.Integrated);
        Kit.HasMoments(filter, [-200, 0], [1, 0, 0, 1], 1e-10);
    }

    [Fact]
    public void ACentreOnAKinkFallsBackToIntegration()
    {
        var filter = new DaruffFilter(new Drag(), [0], [1], new FilterOptions { Particles = 100 });
        double[] before = Kit.Particles(filter);
        filter.Predict(1);
        Kit.Near([.. before.Select(x => x / (1 + Math.Abs(x)))], Kit.Particles(filter), 1e-5);
        Assert.Equal(100, filter.Guard.Integrated);
    }

    [Theory]
    [InlineData("da")]
    [InlineData("par")]
    public void ProcessNoiseNeedsNoSlopeAtTheMean(string kind)
    {
        IFilter filter = Kit.Make(kind, new Buoy(), [0, 0], [1, 0, 0, 1], new FilterOptions { Particles = 50 });
        double[] expected = [.. Kit.Particles(filter).Chunk(2).SelectMany(v => v.Select(part => part / (1 + double.Hypot(v[0], v[1]))))];
        filter.Predict(1);
        Kit.Near(expected, Kit.Particles(filter), 1e-5);
    }

    [Fact]
    public void TheErrorsOfManyShortStepsDoNotAddUp()
    {
        var filter = new DaruffFilter(new Walker(), [0, 0], Covariance.FromSigmas(1, 0.8), new FilterOptions { Particles = 200 });
        double[] exact = [.. Kit.Particles(filter).Chunk(2).SelectMany(x => new[] { x[0] + 10 * Math.Sin(x[1]), x[1] })];
        for (int step = 1; step <= 1000; step++)
        {
            filter.Predict(step / 100.0);
        }

        Kit.Near(exact, Kit.Particles(filter), 0.1 * filter.Sigma(0));
    }

    [Fact]
    public void AHillBetweenTheCentreAndTheEdgeIsFound()
    {
        var filter = new DaruffFilter(new Hill(), [0], [1]);
        double[] exact = [.. Kit.Particles(filter).Select(x => x + Math.Exp(-20 * (x - 1) * (x - 1)))];
        filter.Predict(1);
        Kit.Near(exact, Kit.Particles(filter), 1e-12);
    }

    [Fact]
    public void WithoutTheGuardAKinkIsAnErrorAndNoErrorIsClaimed()
    {
        var filter = new DaruffFilter(new Drag(), [0], [1], FilterOptions.Paper);
        Assert.Matches(@"Abs in Models\.cs line \d+ has no Taylor expansion at 0", Assert.Throws<ExpansionException>(() => filter.Predict(1)).Message);
        Assert.True(double.IsNaN(filter.Guard.Error));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void TheReportedErrorCloselyBoundsTheTrueErrors(int order)
    {
        var filter = new DaruffFilter(new BlowUp(), [-1], [0.04], new FilterOptions { Order = order });
        double[] exact = [.. Kit.Particles(filter).Select(x => x / (1 - x))];
        filter.Predict(1);
        double largest = exact.Zip(Kit.Particles(filter), (a, b) => Math.Abs(a - b)).Max() / filter.Sigma(0);
        Assert.InRange(largest, 0, FilterOptions.Default.GuardTolerance.Value);
        Assert.InRange(filter.Guard.Error / largest, 0.99, 3);
    }
}
