using System.Text.Json;

namespace DaruffGen.Examples.Tests;

public sealed class GalleryCommandTests
{
    [Fact]
    public void EveryProblemIsScoredAndDrawn()
    {
        using var sandbox = new Sandbox();
        string printed = sandbox.Succeed("gallery", "--runs", "1", "--reference", "500");
        JsonElement[] updates = [.. sandbox.Json("summary.json").GetProperty("updates").EnumerateArray()];
        JsonElement[] sequences = [.. sandbox.Json("summary.json").GetProperty("sequences").EnumerateArray()];

        Assert.Equal(["range", "square", "saturating", "two beacons", "three beacons"], updates.Select(Name));
        Assert.Equal(["growth", "Lorenz 63", "bearings only"], sequences.Select(Name));
        Assert.All(updates, problem => Assert.InRange(MeanError(problem, "corrected"), 0, MeanError(problem, "ekf") / 10));
        Assert.All(sequences, problem => Assert.Equal(["reference", "ekf", "flow", "corrected"], Scored(problem)));
        Assert.All(sequences, problem => Assert.Equal(500, problem.GetProperty("referenceSize").GetInt32()));
        Assert.All(updates.Concat(sequences), problem => Assert.Contains($"{Name(problem)}, flow", printed, StringComparison.Ordinal));
        foreach (string picture in new[] { "gallery", "densities", "sequences" })
        {
            Assert.True(File.Exists(Path.Combine(sandbox.Out, $"{picture}.png")));
            Assert.Contains("corrected", sandbox.Text($"{picture}-plot.csv"), StringComparison.Ordinal);
        }
    }

    private static string Name(JsonElement problem) => problem.GetProperty("name").GetString();

    private static IEnumerable<string> Scored(JsonElement problem) =>
        problem.GetProperty("scores").EnumerateObject().Select(score => score.Name);

    private static double MeanError(JsonElement problem, string filter) =>
        problem.GetProperty("scores").GetProperty(filter).GetProperty("meanError").GetDouble();
}
