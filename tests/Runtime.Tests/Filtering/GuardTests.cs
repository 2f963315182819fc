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
