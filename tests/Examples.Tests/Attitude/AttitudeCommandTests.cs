namespace DaruffGen.Examples.Tests;

public sealed class AttitudeCommandTests : IDisposable
{
    private const string Header = "time,star1_x,star1_y,star1_z,star2_x,star2_y,star2_z,gyro_x,gyro_y,gyro_z\n";
    private const string Values = "0.35,0.47,0.81,0.91,0.40,0.06,0.05,0.09,0.15\n";
    private const string States = "qi,qj,qk,qs,wx,wy,wz,bx,by,bz";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void ASimulationAndItsReplayedLogBothFindTheTruth()
    {
        sandbox.Succeed("attitude");
        Assert.StartsWith($"time,{States},sigma_{States.Replace(",", ",sigma_", StringComparison.Ordinal)}\n2,", sandbox.Text("estimates.csv"), StringComparison.Ordinal);
        Assert.True(sandbox.Json("summary.json").GetProperty("medianStepMs").GetDouble() > 0);
        Assert.True(File.Exists(Path.Combine(sandbox.Out, "attitude.png")));
        AssertEndsOnTheTruth();

        sandbox.Succeed("attitude", "--log", Path.Combine(sandbox.Out, "measurements.csv"));
        AssertEndsOnTheTruth();
    }

    [Fact]
    public void TheSimulatedTruthKeepsItsNormItsEnergyAndItsMomentum()
    {
        double[] inertia = [100, 60, 50];
        double[] Invariants(double[] x) => [x[..4].Sum(q => q * q), x[4..7].Zip(inertia, (w, j) => j * w * w).Sum(), x[4..7].Zip(inertia, (w, j) => j * j * w * w).Sum()];

        double[] before = Invariants(AttitudeCase.Start.ToArray());
        Assert.All(Invariants(AttitudeCase.Simulate(null).Last().Truth).Zip(before), pair => Assert.Equal(1, pair.First / pair.Second, 1e-9));
    }

    [Fact]
    public void TheSeedDecidesTheResultAndTheThreadCountDoesNot()
    {
        string log = sandbox.Write("log.csv", Header + "0," + Values + "0.1," + Values);
        string Estimates(string seed, string threads)
        {
            sandbox.Succeed("attitude", "--log", log, "--particles", "40000", "--seed", seed, "--threads", threads);
            return sandbox.Text("estimates.csv");
        }

        string first = Estimates("7", "1");
        Assert.Equal(first, Estimates("7", "3"));
        Assert.NotEqual(first, Estimates("8", "1"));
    }

    [Theory]
    [InlineData]
    [InlineData("--paper")]
    public void TheThreeFiltersAgree(params string[] mode)
    {
        string log = sandbox.Write("log.csv", Header + "0," + Values);
        Dictionary<string, double[]> Estimates(string filter)
        {
            sandbox.Succeed(["attitude", "--log", log, "--particles", "200", "--filter", filter, .. mode]);
            return sandbox.Table("estimates.csv");
        }

        Dictionary<string, double[]> ode = Estimates("ode"), par = Estimates("par"), da = Estimates("da");
        foreach (string state in States.Split(','))
        {
            double sigma = ode[$"sigma_{state}"][0];
            Assert.Equal(ode[state][0], par[state][0], 1e-3 * sigma);
            Assert.Equal(ode[state][0], da[state][0], 0.3 * sigma);
        }
    }

    [Fact]
    public void AnEmptyCellDropsThatValueOnly()
    {
        sandbox.Succeed("attitude", "--log", sandbox.Write("log.csv", Header + "0,,,,,,,,,\n0,,,,,,,0.05,,\n"));
        Dictionary<string, double[]> table = sandbox.Table("estimates.csv");

        // The scalar Kalman update of a rate with σ = 1°/s, seen through a bias of 0.5°/s and noise of 0.2°/s.
        double prior = Math.PI / 180;
        Assert.Equal(prior, table["sigma_wx"][0], 0.05 * prior);
        Assert.Equal(prior * Math.Sqrt(1 - (1 / 1.29)), table["sigma_wx"][1], 0.03 * prior);
        Assert.Equal(prior, table["sigma_wy"][1], 0.05 * prior);
    }

    [Theory]
    [InlineData("0," + Values + "2,0.3,oops,0,0,0,0,0,0,0\n", "line 3, column 3 (star1_y)")]
    [InlineData("1," + Values + "0," + Values, "line 3, column 1 (time): time goes backwards")]
    [InlineData("-1," + Values, "line 2, column 1 (time): -1 is negative")]
    [InlineData("1700000000," + Values, "seconds since the initial state")]
    [InlineData("0,1e300,0,0,0,0,0,0,0,0\n", "line 2: the filter failed at 0 s")]
    public void ABadLogIsNamedAndEarlierOutputsSurvive(string rows, string message)
    {
        Directory.CreateDirectory(sandbox.Out);
        string earlier = sandbox.Write("out/estimates.csv", "earlier");

        Assert.Contains(message, sandbox.Fail("attitude", "--particles", "100", "--log", sandbox.Write("log.csv", Header + rows)), StringComparison.Ordinal);
        Assert.Equal([earlier], Directory.GetFileSystemEntries(sandbox.Out));
        Assert.Equal("earlier", sandbox.Text("estimates.csv"));
    }

    [Fact]
    public void AnOutputNeverReplacesTheLog()
    {
        Directory.CreateDirectory(sandbox.Out);
        string log = sandbox.Write("out/estimates.csv", Header + "0," + Values);
        Assert.Contains("would replace the log", sandbox.Fail("attitude", "--log", log), StringComparison.Ordinal);
    }

    private void AssertEndsOnTheTruth()
    {
        Dictionary<string, double[]> estimates = sandbox.Table("estimates.csv"), truth = sandbox.Table("truth.csv");
        Assert.Equal(Enumerable.Range(1, 60).Select(step => 2.0 * step), estimates["time"]);
        foreach (string state in States.Split(','))
        {
            Assert.InRange(estimates[$"sigma_{state}"][^1], 1e-5, 2e-3);
            Assert.Equal(truth[state][^1], estimates[state][^1], 4 * estimates[$"sigma_{state}"][^1]);
        }
    }
}
