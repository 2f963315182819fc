using System.Text.Json;

namespace DaruffGen.Examples.Tests;

public sealed class RangeTests : IDisposable
{
    private static readonly string Reference = Repository.Reference("range-particles.csv");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void ThePaperModeWritesTheReferenceParticles()
    {
        sandbox.Succeed("range", "--paper", "--order", "4", "--prior", Reference);
        Dictionary<string, double[]> table = sandbox.Table("particles.csv"), expected = sandbox.Table(Reference);

        Assert.Equal(["prior_x", "prior_y", "ode_x", "ode_y", "da_x", "da_y", "corrected_x", "corrected_y"], table.Keys);
        Assert.Equal(expected["prior_x"], table["prior_x"]);
        Assert.All(expected["posterior_x"].Zip(table["ode_x"]).Concat(expected["posterior_y"].Zip(table["ode_y"])), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
        Assert.Equal(6.7e-4, Statistics.Median(Distances(table)), 0.1e-4);
    }

    // The expected distances come from DACE.
    [Theory]
    [InlineData(1, 3.1e-2, 0.88)]
    [InlineData(2, 8.1e-3, 0.64)]
    [InlineData(4, 6.7e-4, 0.44)]
    [InlineData(6, 6.7e-5, 0.65)]
    [InlineData(8, 7.1e-6, 0.82)]
    public void EachOrderIsAsFarFromTheOdeFlowAsItShouldBe(int order, double median, double largest)
    {
        var flow = new RangeFlow(RangeCase.Prior(Reference, 0), Paper: true, Diffusion: false, Seed: 0) { Order = order };
        double[] distances = flow.Run(polynomial: true).DistancesTo(flow.Run(polynomial: false));

        Assert.Equal(median, Statistics.Median(distances), 0.02 * median);
        Assert.Equal(largest, distances.Max(), 0.005);
    }

    [Fact]
    public void TheGuardRepairsTheFewParticlesThatTheMapMisplaces()
    {
        sandbox.Succeed("range", "--no-diffusion", "--prior", Reference);
        JsonElement summary = sandbox.Json("summary.json");

        Assert.InRange(Distances(sandbox.Table("particles.csv")).Max(), 0, 0.02);
        Assert.InRange(summary.GetProperty("integrated").GetInt32(), 1, 100);
        Assert.Equal(0.012, summary.GetProperty("da").GetProperty("radialSigma").GetDouble(), 0.001);
    }

    [Fact]
    public void DiffusionRestoresTheRingsThicknessWithTheSameDrawsInBothFlows()
    {
        sandbox.Succeed("range");
        Dictionary<string, double[]> table = sandbox.Table("particles.csv");
        double[] radii = [.. table["da_x"].Zip(table["da_y"], double.Hypot)];

        Assert.Equal(1000, radii.Length);
        Assert.Equal(-3.5, table["prior_x"].Average(), 0.1);
        Assert.Equal(0.5, Statistics.Covariance(table["prior_x"], table["prior_y"]), 0.1);
        Assert.InRange(Math.Sqrt(Statistics.Covariance(radii, radii)), 0.085, 0.115);
        Assert.InRange(Statistics.Median(Distances(table)), 0, 1e-4);
    }

    [Fact]
    public void TheCorrectedEnsembleSpreadsAlongTheRing()
    {
        string printed = sandbox.Succeed("range");
        Dictionary<string, double[]> table = sandbox.Table("particles.csv");
        double flowed = Statistics.Covariance(table["da_y"], table["da_y"]);
        double corrected = Statistics.Covariance(table["corrected_y"], table["corrected_y"]);

        Assert.InRange(flowed / TruePosterior.Moments.VarianceY, 0, 0.4);
        Assert.InRange(corrected / TruePosterior.Moments.VarianceY, 0.85, 1.15);
        Assert.Equal(corrected, sandbox.Json("summary.json").GetProperty("corrected").GetProperty("varianceY").GetDouble(), 1e-3);
        Assert.Contains("corrected", printed, StringComparison.Ordinal);
        Assert.Contains("corrected particles", sandbox.Text("range-plot.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void TheTruePosteriorMatchesACartesianQuadrature()
    {
        static double Density(double x, double y) => Math.Exp((-(Math.Pow(x + 3.5, 2) - ((x + 3.5) * y) + (y * y)) / 1.5) - (50 * Math.Pow(double.Hypot(x, y) - 1, 2)));

        double[] grid = [.. Enumerable.Range(-100, 201).Select(k => k / 50.0)];
        List<(double X, double Y, double Weight)> points = [.. from x in grid from y in grid select (x, y, Density(x, y))];
        RangeMoments expected = RangeMoments.Of(points), actual = TruePosterior.Moments;

        Assert.Equal(expected.MeanX, actual.MeanX, 1e-9);
        Assert.Equal(expected.CovarianceXy, actual.CovarianceXy, 1e-9);
        Assert.Equal(0.176, actual.VarianceY, 5e-4);
        Assert.Equal(0.099, actual.RadialSigma, 5e-4);
        Assert.All(TruePosterior.Contour(2), point => Assert.Equal(Math.Exp(-2), Density(point.X, point.Y) / points.Max(other => other.Weight), 2e-3));
    }

    [Theory]
    [InlineData("prior_x,prior_y\n-3,0\n-4,\n", "line 3, column 2 (prior_y): the value is missing")]
    [InlineData("prior_x,prior_y\n-3,0\n", "at least two particles")]
    [InlineData("prior_x,prior_y\n-3,0\n0,0\n", "line 3, column 1 (prior_x): a particle at the origin")]
    [InlineData("x,y\n-3,0\n", "prior_x, prior_y")]
    public void ABadPriorIsNamed(string text, string message) =>
        Assert.Contains(message, sandbox.Fail("range", "--prior", sandbox.Write("prior.csv", text)), StringComparison.Ordinal);

    private static IEnumerable<double> Distances(Dictionary<string, double[]> table) =>
        table["da_x"].Select((x, i) => double.Hypot(x - table["ode_x"][i], table["da_y"][i] - table["ode_y"][i]));
}
