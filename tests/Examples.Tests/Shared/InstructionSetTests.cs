using System.Diagnostics;

namespace DaruffGen.Examples.Tests;

/// <summary>Runs commands in processes that lack some vector instructions, and compares them with this process.</summary>
public class InstructionSetTests
{
    // On x64: without AVX-512, with 128 bits and no fused multiply-add, and with no vector instructions at all.
    private static readonly string[] Switches = ["DOTNET_EnableAVX512", "DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic"];

    [Theory]
    [InlineData("estimates.csv", "attitude --particles 100")]
    [InlineData("estimates.csv", "attitude --particles 100 --paper")]
    [InlineData("particles.csv", "range")]
    public async Task ResultsAgreeToRounding(string table, string command)
    {
        using var reference = new Sandbox();
        reference.Succeed(command.Split(' '));
        foreach (string feature in Switches)
        {
            using var sandbox = new Sandbox();
            var start = new ProcessStartInfo("dotnet", [typeof(Cli).Assembly.Location, .. command.Split(' '), "--out", sandbox.Out]) { RedirectStandardOutput = true };
            start.Environment[feature] = "0";
            using Process process = Process.Start(start);
            await process.StandardOutput.ReadToEndAsync();
            await process.WaitForExitAsync();
            Assert.Equal(0, process.ExitCode);

            Dictionary<string, double[]> narrow = sandbox.Table(table);
            foreach ((string name, double[] expected) in reference.Table(table))
            {
                Assert.Equal(expected.Length, narrow[name].Length);
                Assert.InRange(expected.Zip(narrow[name], (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs), 0, 1e-11);
            }
        }
    }
}
