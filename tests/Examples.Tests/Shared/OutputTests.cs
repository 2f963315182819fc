namespace DaruffGen.Examples.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void FilesAppearOnlyWhenCommitted()
    {
        using (var first = new OutputFolder(sandbox.Out, TextWriter.Null))
        {
            first.Csv("a.csv", "name", "x", "y").Text("a \"b\", c").Row(0.1 + 0.2, double.NaN);
            first.Commit();
        }

        using (var abandoned = new OutputFolder(sandbox.Out, TextWriter.Null))
        {
            abandoned.Csv("a.csv", "x").Row(1);
        }

        Assert.Equal("name,x,y\n\"a \"\"b\"\", c\",0.30000000000000004,\n", sandbox.Text("a.csv"));
        Assert.Single(Directory.GetFileSystemEntries(sandbox.Out));
    }

    [Fact]
    public void AFigureIsSavedWithItsNumbers()
    {
        using var warnings = new StringWriter();
        using var output = new OutputFolder(sandbox.Out, warnings);
        var panel = new Panel("fall", "time (s)", "height (m)") { LogY = true }.Line("ball", Ink.Blue, [(0, 5), (1, 0)]).Dots("none", Ink.Red, []);
        byte[] png = new Figure("fall", 1, panel).Save(output);
        output.Commit();

        Assert.True(png is not null, warnings.ToString());
        Assert.Equal("PNG"u8.ToArray(), png[1..4]);
        Assert.Equal("panel,series,curve,x,y\nfall,ball,0,0,5\nfall,ball,0,1,0\n", sandbox.Text("fall-plot.csv"));
    }

    [Fact]
    public void ALongTraceStaysSmallAndKeepsItsSpikes()
    {
        var trace = new Trace();
        for (int i = 0; i < 1_000_000; i++)
        {
            trace.Add(i, i == 654_321 ? 9 : Math.Sin(i));
        }

        (double X, double Y)[] points = [.. trace.Points];
        Assert.InRange(points.Length, 1000, 2048);
        Assert.Contains((654_321, 9), points);
        Assert.Equal(points.OrderBy(point => point.X), points);
    }
}
