using System.Security.Cryptography;

namespace DaruffGen.Examples;

/// <summary>What one run leaves: a row of errors and of σ for each step, or the reason why its filter failed.</summary>
internal sealed record RunRecord(int Index, double[][] Errors, double[][] Sigmas, double[] Nees, string? Failure = null)
{
    public bool IsWhole(int index) => Index == index && (Failure is not null || (Nees.Length == AttitudeCase.Steps && IsWhole(Errors) && IsWhole(Sigmas)));

    private static bool IsWhole(double[][] rows) => rows.Length == AttitudeCase.Steps && rows.All(row => row?.Length == AttitudeCase.States);
}

/// <summary>Monte Carlo runs of the attitude case. A run depends on the settings, the seed and its index alone.</summary>
internal sealed record Campaign(AttitudeSettings Settings, ulong Seed, int Runs)
{
    public const int MaxRuns = 1_000_000;

    /// <summary>Changes with the compiled model or runtime, whose runs must not be taken for those of an earlier build.</summary>
    public static string Build { get; } = Convert.ToHexStringLower(SHA256.HashData([
        .. typeof(AttitudeModel).Module.ModuleVersionId.ToByteArray(),
        .. typeof(IFilter).Module.ModuleVersionId.ToByteArray()]))[..8];

    public RunRecord Simulate(int index, CancellationToken cancellation)
    {
        // The cores are spent on runs, which need no synchronisation.
        var run = new AttitudeRun(Settings, new Noise(Seed, index), simulated: true, threads: 1);
        List<AttitudeEstimate> steps = [];
        foreach (AttitudeSample sample in run.Simulate())
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                steps.Add(run.Step(sample));
            }
            catch (ArithmeticException failure)
            {
                return new RunRecord(index, [], [], [], $"run {index} at {sample.Time} s: {failure.Message}");
            }
        }

        return new RunRecord(index, [.. steps.Select(step => step.Error!)], [.. steps.Select(step => step.Sigma)], [.. steps.Select(step => step.Nees)]);
    }

    public override string ToString() => $"{Settings}, seed {Seed}, {Runs} runs";
}
