using System.Globalization;
using System.Text;
using System.Text.Json;

namespace DaruffGen.Examples.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Error);

/// <summary>A temporary folder in which to run commands as a user would.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("daruffgen-");

    /// <summary>The folder that commands write to unless given <c>--out</c>.</summary>
    public string Out => PathOf("out");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Writes an input file and returns its path.</summary>
    public string Write(string name, string text, Encoding encoding = null)
    {
        File.WriteAllText(PathOf(name), text, encoding ?? new UTF8Encoding(false));
        return PathOf(name);
    }

    public Outcome Run(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int code = Cli.Run(args.Contains("--out") ? args : [.. args, "--out", Out], output, error, cancellation);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed, and returns what it printed.</summary>
    public string Succeed(params string[] args)
    {
        Outcome outcome = Run(args, CancellationToken.None);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome.Output;
    }

    /// <summary>Runs a command that must fail with a message of one line, and returns that line.</summary>
    public string Fail(params string[] args)
    {
        Outcome outcome = Run(args, CancellationToken.None);
        Assert.NotEqual(0, outcome.ExitCode);
        return Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    public string Text(string output) => File.ReadAllText(Path.Combine(Out, output));

    public JsonElement Json(string output) => JsonElement.Parse(Text(output));

    /// <summary>Reads a numeric output table by column, without the product's own reader.</summary>
    public Dictionary<string, double[]> Table(string output)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(Out, output)).Select(line => line.Split(','))];
        return rows[0].Index().ToDictionary(
            column => column.Item,
            column => rows.Skip(1).Select(row => row[column.Index] is "" ? double.NaN : double.Parse(row[column.Index], CultureInfo.InvariantCulture)).ToArray());
    }

    public void Dispose() => folder.Delete(recursive: true);
}
