using System.Globalization;

namespace DaruffGen.Examples.Tests;

public sealed class TrackTests : IDisposable
{
    private static readonly double[] ConstantVelocityEkf = [0.095, 0.086, 0.307, 0.402];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [DataFact]
    public void TheRecordingBeatsAConstantVelocityFilterWithAnySeedAndEitherSensorFirst()
    {
        string[] lines = File.ReadAllLines(Repository.Data("lidar-radar.txt"));
        foreach (int seed in Enumerable.Range(1, 4))
        {
            Assert.All(Rmse(lines[(seed % 2)..], seed).Zip(ConstantVelocityEkf), pair => Assert.InRange(pair.First, 0, pair.Second));
        }
    }

    [Theory]
    [InlineData(0, -8, 10, 0)]
    [InlineData(0.4, -8, 10, 1)]
    [InlineData(-0.4, 0, 0, 0)]
    [InlineData(0, 0, 10, 1)]
    public void SimulatedTargetsAreFollowedAcrossTheBearingsCutAndOverTheRadar(double turnRate, double x, double y, int skip) =>
        Assert.All(Rmse(Simulate(turnRate, x, y)[skip..]).Zip([0.11, 0.11, 0.3, 0.3]), pair => Assert.InRange(pair.First, 0, pair.Second));

    [Fact]
    public void ATrackStartsAnewAfterALongSilence()
    {
        string[] lines = Simulate(0.4, -8, 10);
        Assert.InRange(Rmse([.. lines[..40], .. lines[140..]])[0], 0, 0.2);
    }

    [Fact]
    public void RowsBeforeTheFirstPositionAreEmptyAndTheTruthIsOptional()
    {
        sandbox.Succeed("track", "--log", sandbox.Write("log.txt", "R\t5\t\t1\t0\nL\t3\t4\t50000\nL\t\t4\t100000\n"));
        double[] x = sandbox.Table("estimates.csv")["x"];
        Assert.Equal([double.NaN, 3, 3], x.Select(value => Math.Round(value, 1)));
    }

    [Fact]
    public void AnUnknownSensorIsRefusedByPlace() =>
        Assert.Contains("line 2, column 1: 'X'", sandbox.Fail("track", "--log", sandbox.Write("log.txt", "L\t1\t2\t0\nX\t1\t2\t5\n")), StringComparison.Ordinal);

    [Fact]
    public void TheMapIsRightAtZeroTurnRate()
    {
        // Along x at speed v, the series in ω are x = v·t − v·t³·ω²/6 and y = v·t²·ω/2.
        TaylorMap map = FilterMaps.Transition(new TurnModel(), [0, 0, 3, 0, 0], 0, 2);
        Assert.Equal(6, map.Coefficient(0, 0, 0, 0, 0, 0), 1e-14);
        Assert.Equal(-4, map.Coefficient(0, 0, 0, 0, 0, 2), 1e-14);
        Assert.Equal(6, map.Coefficient(1, 0, 0, 0, 0, 1), 1e-14);
    }

    // The target starts southwards at 5 m/s.
    private static string[] Simulate(double turnRate, double startX, double startY)
    {
        var noise = new Noise(3);
        return [.. Enumerable.Range(0, 240).Select(row =>
        {
            double t = 0.05 * row, vx = 5 * Math.Sin(turnRate * t), vy = -5 * Math.Cos(turnRate * t);
            (double x, double y) = turnRate == 0 ? (startX, startY - 5 * t) : (startX + (5 + vy) / turnRate, startY - vx / turnRate);
            double range = double.Hypot(x, y);
            double[] seen = row % 2 == 0 ? [x, y] : [range, Math.Atan2(y, x), (x * vx + y * vy) / range];
            noise.Perturb(seen, row % 2 == 0 ? [0.15, 0.15] : [0.3, 0.03, 0.3]);
            double[] cells = [.. seen, 1477010443000000 + 50000 * row, x, y, vx, vy];
            return string.Join('\t', cells.Select(cell => cell.ToString(CultureInfo.InvariantCulture)).Prepend(row % 2 == 0 ? "L" : "R"));
        })];
    }

    private double[] Rmse(string[] lines, int seed = 1)
    {
        sandbox.Succeed("track", "--log", sandbox.Write("log.txt", string.Join('\n', lines)), "--seed", $"{seed}");
        Dictionary<string, double[]> table = sandbox.Table("estimates.csv");
        Assert.Equal(["time", "x", "y", "vx", "vy"], table.Keys);
        double[][] truth = [.. lines.Select(line => line.Split('\t')[(line[0] == 'L' ? 3 : 4)..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        Assert.Equal(truth.Select(row => row[0]), table["time"]);
        return [.. table.Values.Skip(1).Select((column, i) => Math.Sqrt(column.Zip(truth, (value, row) => Math.Pow(value - row[i + 1], 2)).Skip(20).Average()))];
    }
}
