using static System.FormattableString;

namespace DaruffGen;

/// <summary>Puts a <see cref="FitResult"/> into words, a line for each finding.</summary>
internal static class FitReport
{
    public static string Write(FitResult result, double remaining, string? failure, string[] mostlyRejected)
    {
        List<string> lines = [Outcome(result, remaining)];
        if (failure is not null && result.Status is FitStatus.Stalled or FitStatus.IterationLimit)
        {
            lines.Add($"The last step left the model's domain. {failure}");
        }

        lines.AddRange(result.Unobservable.Select(Unobservable));
        lines.AddRange(mostlyRejected.Select(name => $"Most observations of sensor '{name}' were rejected. Check its noise."));
        lines.Add(Misfit(result));
        if (IsMisfit(result))
        {
            double ratio = Math.Sqrt(result.ChiSquare / result.DegreesOfFreedom);
            lines.Add(Invariant($"The residuals are {ratio:G3} times their σ: the noise or the model is wrong, or the minimum is local."));
        }

        if (result.IgnoresProcessNoise)
        {
            lines.Add("The model's process noise is not part of a batch fit.");
        }

        return string.Join('\n', lines);
    }

    private static string Outcome(FitResult result, double remaining)
    {
        string steps = Invariant($"{result.Iterations} iteration{(result.Iterations == 1 ? "" : "s")}");
        string left = Invariant($"with a step of {remaining:G3} σ still to go");
        return result.Status switch
        {
            FitStatus.Converged => $"Converged in {steps}.",
            FitStatus.IterationLimit => $"Did not converge in {steps}, {left}. Improve the guess, or raise MaxIterations.",
            FitStatus.Stalled => $"Did not converge: after {steps} no step lowers the cost, {left}. The model may have a kink here.",
            FitStatus.Unobservable => $"Reached a minimum in {steps}, but it does not determine the state.",
            _ => $"Reached a minimum in {steps}, but only by rejecting observations.",
        };
    }

    private static string Unobservable(IReadOnlyList<double> direction)
    {
        (int Index, double Item)[] moved = [.. direction.Index().Where(entry => entry.Item != 0)];
        if (moved.Length == 1)
        {
            return Invariant($"State {moved[0].Index} is not observable.");
        }

        string states = string.Join(", ", moved.Select(entry => entry.Index));
        string ratio = string.Join(" : ", moved.Select(entry => Invariant($"{entry.Item:G4}")));
        return $"States {states} are not observable: they can move together as {ratio}.";
    }

    private static string Misfit(FitResult result)
    {
        int rejected = result.Residuals.Count(residual => residual.Rejected);
        string gates = rejected == 0 ? "" : Invariant($", without {rejected} of {result.Residuals.Count} observations that gates rejected");
        return Invariant($"χ² is {Math.Round(result.ChiSquare, 2):G6} for {result.DegreesOfFreedom} degrees of freedom{gates}.");
    }

    // The cube root of χ² over its degrees is nearly Gaussian (Wilson and Hilferty), and this is 4 σ above its mean.
    private static bool IsMisfit(FitResult result)
    {
        double variance = 2.0 / (9 * result.DegreesOfFreedom);
        double bound = 1 - variance + 4 * Math.Sqrt(variance);
        return result.DegreesOfFreedom > 0 && Math.Cbrt(result.ChiSquare / result.DegreesOfFreedom) > bound;
    }
}
