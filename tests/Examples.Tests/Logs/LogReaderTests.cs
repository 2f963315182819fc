using System.Text;

namespace DaruffGen.Examples.Tests;

public sealed class LogReaderTests : IDisposable
{
    private const string Clean = "time,acc_x\n0.5,-1.25\n1,\n1.5,3e-3\n";
    private static readonly double[] Expected = [0.5, -1.25, 1, double.NaN, 1.5, 3e-3];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("time,acc_x\r\n0.5,-1.25\r\n1,\r1.5,3e-3")]
    [InlineData("Acc X , TIME\n-1.25, 0.5\n NaN, 1\n0.003, 1.5\n")]
    [InlineData("sep=;\ntime;acc_x\n0,5;-1,25\n1;\n1,5;3E-03\n;\n;\n")]
    [InlineData("time\tacc_x\t\n0,5\t\u22121,25\t\n1\t\t\n1,5\t0,003\t\n")]
    [InlineData("\"time\",\"acc_x\"\n\"0,5\",\"-1,25\"\n\"1\",\"\"\n\"1,5\", \"0,003\"\n")]
    [InlineData("Flight 7, time and acc_x\nExported,2024\n\n# a, \"comment\ntime,acc_x\n0.5,-1.25\n  \n#0.7,9\n1,\n// more\n1.5,3e-3\n\n")]
    [InlineData("# acc_x,time\ntime,acc_x\n0.5,-1.25\n1,\n1.5,3e-3\n")]
    [InlineData("# time acc_x\n0.5  -1.25\n1 nan\n1.5 3e-3\n")]
    [InlineData("time,note,acc_x\n0.5,\"two\nlines, \"\"quoted\"\"\",-1.25\n1,5\" disc,\n1.5,3\" disc,3e-3\n")]
    public void EveryWayOfSavingGivesTheSameNumbers(string text) => Assert.Equal(Expected, ReadAll(sandbox.Write("log.csv", text)));

    [Fact]
    public void EveryUnicodeEncodingGivesTheSameNumbers()
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, new UnicodeEncoding(false, false), Encoding.Latin1];
        Assert.All(encodings, encoding => Assert.Equal(Expected, ReadAll(sandbox.Write("log.csv", "Messung in µT\n" + Clean, encoding))));
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("time,acc_x\n", "line 1: there are no rows")]
    [InlineData("title\ntime,acc_y\n1,2\n", "line 2: the header has no column acc_x")]
    [InlineData("1,2\n3,4\n", "no header was found")]
    [InlineData("time,acc_x,ACC_X\n1,2,3\n", "column 2 and column 3 are both called acc_x")]
    [InlineData("time,acc_x\r\n\r\n1,2\r\n2,abc\r\n", "line 4, column 2 (acc_x): 'abc' is not a number")]
    [InlineData("time,acc_x\ns,g\n1,2\n", "line 2, column 1 (time): 's' is not a number")]
    [InlineData("time,acc_x\n1,2\n#DIV/0!,3\n", "line 3, column 1 (time): '#DIV/0!' is not a number")]
    [InlineData("time,acc_x\n1,1e999\n", "line 2, column 2 (acc_x): '1e999' is not a finite number")]
    [InlineData("time,acc_x\n,2\n", "line 2, column 1 (time): the value is missing")]
    [InlineData("time,acc_x\n2,0\n1,0\n", "line 3, column 1 (time): time goes backwards")]
    [InlineData("time;acc_x\n0,5;1\n1;1.234\n", "line 3, column 2 (acc_x): '1.234' is ambiguous")]
    [InlineData("time;acc_x\n1;1.234,5\n", "line 2, column 2 (acc_x): '1.234,5' is not a number")]
    [InlineData("time,acc_x\n0,5,1,25\n", "line 2, column 3: the row has 4 cells")]
    [InlineData("time,acc_x\n1,2\n3", "line 3, column 2 (acc_x): the row has 1 cells")]
    [InlineData("time,acc_x\n1,\"2\n3,4\n", "line 2: a quote opens here")]
    [InlineData("id,time,acc_x\n#1,1,2\n", "line 2, column 1 (id): '#1' is ambiguous")]
    [InlineData("PK\u0003\u0004\0\0", "not a text file")]
    public void AFaultIsNamedWithItsPlace(string text, string message)
    {
        string path = sandbox.Write("log.csv", text);
        string error = Assert.Throws<InputException>(() => ReadAll(path)).Message;
        Assert.StartsWith(path, error, StringComparison.Ordinal);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Fact]
    public void ALineBeyondTheLimitIsRefused()
    {
        string path = sandbox.Write("log.csv", Clean + new string('1', LogLines.MaxLength + 1));
        Assert.Contains("line 5: the line is longer", Assert.Throws<InputException>(() => ReadAll(path)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("L\t0.5\t2\t10\nR\t1.5\t\t3\t20\n")]
    [InlineData("Drive 12\n# L;1;2;3\nL;0,5;2;10;\n\nR;1,5;;3;20\n")]
    [InlineData("\"L\",\"0.5\",\"2\",\"10\"\r\nR,1.5,,3,20")]
    public void RowsWithoutAHeaderAreReadByPosition(string text)
    {
        using var log = LogReader.OpenHeaderless(sandbox.Write("log.txt", text));
        List<(string, int, double, double)> rows = [];
        while (log.Read())
        {
            rows.Add((log.Text(0), log.Count, log.Number(1), log.Number(2)));
        }

        Assert.Equal([("L", 4, 0.5, 2), ("R", 5, 1.5, double.NaN)], rows);
    }

    private static List<double> ReadAll(string path)
    {
        using var log = LogReader.Open(path, "time", "acc_x");
        int time = log.Column("time"), x = log.Column("acc_x");
        List<double> values = [];
        while (log.Read())
        {
            values.AddRange(log.Time(time), log.Number(x));
        }

        return values;
    }
}
