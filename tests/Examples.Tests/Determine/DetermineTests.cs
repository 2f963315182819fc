using System.Text.Json;

namespace DaruffGen.Examples.Tests;

public sealed class DetermineTests : IDisposable
{
    private const string Orekit = "-40541446.236,-9905357.943,206777.082,759.0685,-1476.5156,54.7931";
    private const string Header = "time,station,range_m,az_deg,el_deg\n";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [DataFact]
    public void W3bEndsBesideOrekitsOrbitFromASpoiledGuess()
    {
        sandbox.Succeed(
            "determine",
            "--tracking", Repository.Data("w3b-tracking.csv"),
            "--stations", Repository.Data("w3b-stations.csv"),
            "--gravity", Repository.Data("gravity-eigen6s-20.csv"),
            "--density", Repository.Data("harris-priester.csv"),
            "--reference", Orekit);

        JsonElement summary = sandbox.Json("summary.json");
        Assert.InRange(summary.GetProperty("rangeRms").GetDouble(), 4.3, 4.4);
        Assert.InRange(summary.GetProperty("azimuthRms").GetDouble(), 0.0100, 0.0102);
        Assert.InRange(summary.GetProperty("elevationRms").GetDouble(), 0.0115, 0.0117);
        Assert.InRange(summary.GetProperty("fromReference").GetDouble(), 0, 30);
    }

    [Fact]
    public void TheSimulationIsFittedToItsNoiseAndItsLogSurvivesOutliers()
    {
        Assert.Contains("in 1 of 1 tries", sandbox.Succeed("determine", "--particles", "300"));
        JsonElement summary = sandbox.Json("summary.json");
        Assert.InRange(summary.GetProperty("chiSquare").GetDouble() / summary.GetProperty("degreesOfFreedom").GetDouble(), 0.85, 1.15);
        Assert.InRange(summary.GetProperty("fromReference").GetDouble(), 0, 3000);
        Assert.True(File.Exists(Path.Combine(sandbox.Out, "determine.png")));

        Dictionary<string, double[]> clean = sandbox.Table("residuals.csv");
        string log = sandbox.Write("log.csv", sandbox.Text("tracking.csv") + "30000,0,3e6,,\n9000,1,,10,80\n");
        string stations = sandbox.Write("stations.csv", sandbox.Text("stations.csv"));
        sandbox.Succeed("determine", "--particles", "300", "--tracking", log, "--stations", stations);
        Dictionary<string, double[]> spoiled = sandbox.Table("residuals.csv");
        Assert.Equal([9000, 30000], spoiled["time"].Where((_, row) => spoiled["rejected"][row] == 1));
        Assert.Equal(clean["x"][0], spoiled["x"][0], 1.0);
    }

    [Theory]
    [InlineData("5,1,4e7,,", "line 2, column 2")]
    [InlineData("-5,0,4e7,,", "line 2, column 1")]
    [InlineData("5,0,,,", "no row has")]
    [InlineData("5,0,4e7,,", "not observable")]
    public void ABadLogIsRefusedWithItsCause(string row, string cause)
    {
        string stations = sandbox.Write("stations.csv", "name,lat_deg,lon_deg,alt_m,apriori_range_bias_m\nUralla,-30,151,0,0\n");
        string log = sandbox.Write("log.csv", Header + row);
        Assert.Contains(cause, sandbox.Fail("determine", "--particles", "100", "--tracking", log, "--stations", stations));
    }

    [Fact]
    public void BadFlagsAreRefused()
    {
        Assert.Contains("needs --stations", sandbox.Fail("determine", "--tracking", "log.csv"));
        Assert.Contains("six numbers", sandbox.Fail("determine", "--guess", "1,2,3"));
    }

    [Theory]
    [InlineData(5e6, -3e6, 4e6)]
    [InlineData(0, 0, 7e6)]
    public void GravityIsTheSlopeOfItsPotential(double x, double y, double z)
    {
        static double Potential(Vector3 r)
        {
            (double s, double t, double u) = r.Unit;
            double ratio = GravityField.Radius / r.Length;
            double second = 0.1 * Math.Sqrt(5) * (1.5 * u * u - 0.5) + Math.Sqrt(15) / 2 * (0.2 * (s * s - t * t) + 0.3 * 2 * s * t);
            double third = Math.Sqrt(21.0 / 8) * (5 * u * u - 1) * (0.4 * s - 0.5 * t);
            return GravityField.Mu / r.Length * (1 + ratio * ratio * (second + ratio * third));
        }

        var terms = new Dictionary<(int, int), (double, double)> { [(2, 0)] = (0.1, 0), [(2, 2)] = (0.2, 0.3), [(3, 1)] = (0.4, -0.5) };
        var position = new Vector3(x, y, z);
        Vector3 acceleration = new GravityField(terms).Acceleration(position);
        foreach (Vector3 axis in (Vector3[])[new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)])
        {
            Assert.Equal((Potential(position + 10 * axis) - Potential(position - 10 * axis)) / 20, acceleration.Dot(axis), 1e-7);
        }
    }
}
