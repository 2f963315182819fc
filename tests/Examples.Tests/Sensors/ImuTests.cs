namespace DaruffGen.Examples.Tests;

public sealed class ImuTests : IDisposable
{
    private const int Gyro = 1, Force = 4, Field = 7, Truth = 10, Scored = 14;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [DataFact]
    public void TheSlowRecordingBeatsVqf() => Assert.InRange(ScoreRecording("imu-slow-rotation.csv"), 0, 1.39);

    [DataFact]
    public void TheFastRecordingBeatsVqf() => Assert.InRange(ScoreRecording("imu-fast-rotation.csv"), 0, 1.93);

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(Math.PI, 0, 0)]
    [InlineData(0, 0, Math.PI)]
    [InlineData(1, -2, 0.5)]
    public void AnyStartingAttitudeIsFound(double x, double y, double z) => Assert.InRange(Score(new ImuRecording { Start = new(x, y, z) }.Rows()), 0, 0.8);

    [Fact]
    public void FastTranslationsAverageOut() => Assert.InRange(Score(new ImuRecording { Pace = 4, Reach = 0.4 }.Rows()), 0, 1.5);

    [Fact]
    public void DelaysAreCompensated()
    {
        List<double[]> rows = new ImuRecording { Pace = 4, Delays = new(0.02, 0.04) }.Rows();
        Assert.InRange(Score(rows, "--gyro-delay", "0.02", "--mag-delay", "0.04"), 0, 1);
        Assert.InRange(Score(rows), 3, 20);
    }

    [Fact]
    public void AMagnetOnTheSensorIsIgnored()
    {
        List<double[]> rows = new ImuRecording { Seconds = 40 }.Rows();
        rows.Where(row => row[0] > 6).ToList().ForEach(row => row[Field] += 20);
        Assert.InRange(Score(rows), 0, 1);
        Assert.InRange(Summary("disturbedSeconds"), 30, 35);
    }

    [Fact]
    public void AFieldThatWasDisturbedAtTheStartIsReplaced()
    {
        List<double[]> rows = new ImuRecording { Seconds = 40, Field = time => time < 6 ? new(15, 20, -30) : new(0, 16, -41) }.Rows();
        Assert.InRange(Score(ScoredFrom(30, rows)), 0, 1.5);
    }

    [Fact]
    public void ALogMayStartInMotion() => Assert.InRange(Score(ScoredFrom(23, new ImuRecording { Seconds = 35, Pace = 2, Reach = 0.2 }.Rows()[800..])), 0, 1.5);

    [Fact]
    public void EmptyCellsAndRepeatedRowsCostLittle()
    {
        List<double[]> rows = new ImuRecording().Rows();
        var noise = new Noise(2);
        rows.Where(_ => noise.Uniform() < 0.2).ToList().ForEach(row => row[1 + (int)(9 * noise.Uniform())] = double.NaN);
        rows[..100].ForEach(row => row[Field] = double.NaN);
        rows.Insert(900, rows[900]);
        Assert.InRange(Score(rows), 0, 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheAttitudeIsFoundAnewAfterAGap(bool keepRows)
    {
        List<double[]> rows = new ImuRecording().Rows();
        rows[700..1000].ForEach(row => row[Gyro] = double.NaN);
        rows.RemoveRange(700, keepRows ? 0 : 300);
        Assert.InRange(Score(ScoredFrom(15, rows)), 0, 2);
        Assert.Equal(1, Summary("restarts"));
    }

    [Fact]
    public void EstimatesDependNeitherOnTheTruthNorOnLaterRows()
    {
        List<double[]> rows = new ImuRecording { Seconds = 8 }.Rows();
        Score(rows);
        string whole = sandbox.Text("estimates.csv");
        sandbox.Succeed("imu", "--log", Write([.. rows[..611].Select(row => row[..Truth])]));
        Assert.StartsWith("time,qw,qx,qy,qz\n", whole, StringComparison.Ordinal);
        Assert.StartsWith(sandbox.Text("estimates.csv"), whole, StringComparison.Ordinal);
        Assert.Equal(611, sandbox.Table("ekf.csv")["qw"].Length);
    }

    [Fact]
    public void ALevelSensorWithNorthAlongItsXAxisHasTurnedLeft()
    {
        sandbox.Succeed("imu", "--log", Write([[0, 0, 0, 0, 0, 0, 9.81, 16, 0, -41]]));
        Dictionary<string, double[]> table = sandbox.Table("estimates.csv");
        Assert.Equal(Math.Sqrt(0.5), table["qw"][0], 1e-12);
        Assert.Equal(Math.Sqrt(0.5), table["qz"][0], 1e-12);
    }

    [Fact]
    public void AnImpossibleReadingIsRefusedByPlace()
    {
        List<double[]> rows = new ImuRecording { Seconds = 1 }.Rows();
        rows[50][Force] = 1e200;
        Assert.Contains("line 52, column 5 (acc_x)", sandbox.Fail("imu", "--log", Write(rows)), StringComparison.Ordinal);
    }

    private static List<double[]> ScoredFrom(double time, List<double[]> rows) => [.. rows.Select(row => (double[])[.. row[..Scored], row[0] >= time ? 1 : 0])];

    private double Summary(string name) => sandbox.Json("summary.json").GetProperty("daruff").GetProperty(name).GetDouble();

    private string Write(List<double[]> rows) => sandbox.Write(
        "log.csv",
        string.Join('\n', rows.Select(row => string.Join(',', row.Select(value => double.IsNaN(value) ? "" : FormattableString.Invariant($"{value}"))))
            .Prepend(string.Join(',', ImuRecording.Header.Split(',')[..rows[0].Length]))));

    private double ScoreRecording(string name) => Score([.. File.ReadLines(Repository.Data(name)).Skip(1).Select(line =>
        line.Split(',').Select(cell => cell is "" ? double.NaN : double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)).ToArray())]);

    // Scores the written table with a formula of its own, and holds the command's figure to it.
    private double Score(List<double[]> rows, params string[] flags)
    {
        sandbox.Succeed(["imu", "--log", Write(rows), .. flags]);
        Dictionary<string, double[]> table = sandbox.Table("estimates.csv");
        Assert.Equal(rows.Select(row => row[0]), table["time"]);
        List<double> squares = [];
        foreach ((int i, double[] row) in rows.Index())
        {
            double[] q = [table["qw"][i], table["qx"][i], table["qy"][i], table["qz"][i]], truth = row[Truth..Scored];
            Assert.Equal(1, q.Sum(value => value * value), 1e-9);
            double cosine = Math.Abs(q.Zip(truth, (a, b) => a * b).Sum()) / Math.Sqrt(truth.Sum(value => value * value));
            if (row[Scored] == 1 && !double.IsNaN(cosine))
            {
                squares.Add(Math.Pow(double.RadiansToDegrees(2 * Math.Acos(Math.Min(1, cosine))), 2));
            }
        }

        double rmse = Math.Sqrt(squares.Average());
        Assert.Equal(rmse, sandbox.Json("summary.json").GetProperty("daruff").GetProperty("rmseDegrees").GetProperty("total").GetDouble(), 1e-5);
        return rmse;
    }
}
