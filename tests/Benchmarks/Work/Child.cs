using System.Diagnostics;
using System.Globalization;

namespace DaruffGen.Benchmarks;

/// <summary>Runs other programs, and this one again.</summary>
internal static class Child
{
    public static ProcessStartInfo Self(params string[] arguments) => new("dotnet", [typeof(Child).Assembly.Location, .. arguments]);

    public static string Output(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using Process process = Process.Start(start);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{start.FileName} exited with {process.ExitCode}.\n{output}");
    }

    public static double[] Numbers(ProcessStartInfo start) => [.. Output(start).Split((char[])null, StringSplitOptions.RemoveEmptyEntries).Select(Number)];

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
