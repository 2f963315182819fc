using System.Text.Json;

namespace DaruffGen.Examples.Tests;

public sealed class BeaconsCommandTests : IDisposable
{
    private const string Odometry = "time,distance,turn\n1,0,0\n2,0,0\n2,0,0\n3,0,0\n";
    private const string Ranges = "time,beacon,range\n1.5,1,5\n1.2,2,5\n";
    private const string Beacons = "beacon,x,y\n1,0,0\n2,8,0\n";

    private static readonly string[] Inputs = ["odometry", "ranges", "beacons", "truth"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void ASimulationIsSolvedAndItsFilesGiveTheSameWithoutTheTruth()
    {
        sandbox.Succeed("beacons", "--particles", "300");
        AssertOnTarget();
        Assert.True(File.Exists(Path.Combine(sandbox.Out, "cloud.png")));
        (string estimates, string smoothed) = (sandbox.Text("estimates.csv"), sandbox.Text("smoothed.csv"));

        sandbox.Succeed(["beacons", "--particles", "300", .. Flags(name => Path.Combine(sandbox.Out, $"{name}.csv")).SkipLast(2)]);
        Assert.Equal(estimates, sandbox.Text("estimates.csv"));
        Assert.Equal(smoothed, sandbox.Text("smoothed.csv"));
    }

    [DataFact]
    public void ThePlazaRobotIsFoundAndTracedBack()
    {
        sandbox.Succeed(["beacons", .. Flags(name => Repository.Data($"plaza-{name}.csv"))]);
        AssertOnTarget();
        Assert.Equal(4090, sandbox.Table("smoothed.csv")["time"].Length);
        Assert.Equal(1.12, sandbox.Table("smoothed.csv")["heading"][0], 0.1);
    }

    [Fact]
    public void ARobotThatIsNotFoundGetsItsRowsAndAWarning()
    {
        string ranges = "Time;Beacon;Range\n1,5;01;5\n1,2;2,0;5\n1,7;1;\n9;1;5\n";
        Outcome outcome = sandbox.Run(Arguments(Odometry, ranges, Beacons), CancellationToken.None);

        Assert.Contains("the robot is not found", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("were left out: 1", outcome.Error, StringComparison.Ordinal);
        Assert.StartsWith("time,x,y,heading,sigma_x,sigma_y\n", sandbox.Text("estimates.csv"), StringComparison.Ordinal);
        Assert.Equal([1, 2, 2, 3], sandbox.Table("smoothed.csv")["time"]);
    }

    [Theory]
    [InlineData(Odometry + "2.5,0,0", Ranges, Beacons, "line 6, column 1 (time): time goes backwards")]
    [InlineData(Odometry + "4,1,45", Ranges, Beacons, "'45' is more than half a turn")]
    [InlineData("time,distance,turn\n1,0,0", Ranges, Beacons, "at least two times")]
    [InlineData(Odometry, Ranges + "2,7,5", Beacons, "line 4, column 2 (beacon): '7' is not in")]
    [InlineData(Odometry, Ranges + "2,1,-999", Beacons, "'-999' is negative")]
    [InlineData(Odometry, "time,beacon,range\n1500,1,5", Beacons, "no range in the odometry's time")]
    [InlineData(Odometry, "time,beacon,range\n2,1,5", Beacons, "one place only")]
    [InlineData(Odometry, Ranges, Beacons + "2.0,1,1", "beacon '2.0' is listed twice")]
    public void BadFilesGetOneLineThatNamesTheCause(string odometry, string ranges, string beacons, string message) =>
        Assert.Contains(message, sandbox.Fail(Arguments(odometry, ranges, beacons)), StringComparison.Ordinal);

    [Theory]
    [InlineData("--ranges", "needs --odometry and --beacons")]
    [InlineData("--truth", "needs --odometry and --ranges and --beacons")]
    public void PartOfARecordingIsNotTakenForASimulation(string flag, string message) =>
        Assert.Contains(message, sandbox.Fail("beacons", flag, "some.csv"), StringComparison.Ordinal);

    private static string[] Flags(Func<string, string> path) => [.. Inputs.SelectMany(name => new[] { $"--{name}", path(name) })];

    private string[] Arguments(string odometry, string ranges, string beacons) =>
    [
        "beacons",
        "--odometry", sandbox.Write("odometry.csv", odometry),
        "--ranges", sandbox.Write("ranges.csv", ranges),
        "--beacons", sandbox.Write("beacons.csv", beacons),
    ];

    private void AssertOnTarget()
    {
        JsonElement summary = sandbox.Json("summary.json");
        Assert.InRange(summary.GetProperty("daruff").GetProperty("rmse").GetDouble(), 0, 0.4);
        Assert.InRange(summary.GetProperty("smoothed").GetProperty("rmse").GetDouble(), 0, 0.33);
        Assert.InRange(summary.GetProperty("smoothed").GetProperty("within3Sigma").GetDouble(), 0.95, 1);
    }
}
