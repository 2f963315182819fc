using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DaruffGen.Benchmarks;

/// <summary>Times both sides of each ratio in turn, round after round, and reports the ratio of the medians.</summary>
internal sealed class Comparison(FileInfo dace, FileInfo orbit)
{
    private const int SlowSteps = 3;

    private readonly List<(string Work, string Unit, double Theirs, double Ours)> samples = [];
    private readonly List<(string Work, double Share, double Peak)> shares = [];

    public void Print(int rounds)
    {
        for (int round = 1; round <= rounds; round++)
        {
            Console.Error.WriteLine($"round {round} of {rounds}");
            Steps();
            Products();
            Evaluate();
        }

        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores, {64 * Simd.Width}-bit vectors\n");
        Console.WriteLine("| work | the other side | ours | ratio | least and greatest |\n| --- | --- | --- | --- | --- |");
        foreach (var row in samples.GroupBy(sample => (sample.Work, sample.Unit)))
        {
            double theirs = Statistics.Median(row.Select(sample => sample.Theirs)), ours = Statistics.Median(row.Select(sample => sample.Ours));
            double[] ratios = [.. row.Select(sample => sample.Theirs / sample.Ours)];
            Console.WriteLine($"| {row.Key.Work} | {Round(theirs)} {row.Key.Unit} | {Round(ours)} {row.Key.Unit} | {Round(theirs / ours)}× | {Round(ratios.Min())} to {Round(ratios.Max())} |");
        }

        foreach (var row in shares.GroupBy(share => share.Work))
        {
            Console.WriteLine($"\n{row.Key}: {100 * Statistics.Median(row.Select(share => share.Share)):F0}% of {Statistics.Median(row.Select(share => share.Peak)):F1} multiply-adds a ns");
        }
    }

    private static string Round(double value) => value >= 100 ? $"{value:N0}" : $"{value:G3}";

    private void Steps()
    {
        Tracking filter = Tracking.Attitude("da", FilterOptions.Paper);
        double theirs = Child.Numbers(new(dace.FullName, "step"))[0];
        samples.Add(("attitude step, paper preset, against DACE", "ms", theirs, filter.MedianMs()));
        ProcessStartInfo narrow = Child.Self("step");
        narrow.Environment["DOTNET_EnableAVX512"] = "0";
        samples.Add(($"the same with AVX-512 off{(Vector512.IsHardwareAccelerated ? "" : " (this machine has none)")}", "ms", theirs, Child.Numbers(narrow)[0]));
        Alternate("the same against our plain ODE filter", Tracking.Attitude("ode", FilterOptions.Paper), SlowSteps, filter);
        Alternate("the same against our vectorised ODE filter on all cores", Tracking.Attitude("par", FilterOptions.Paper), SlowSteps, filter);
        Alternate("default mode, guard on, against our paper preset", filter, AttitudeCase.Steps, Tracking.Attitude("da", FilterOptions.Default));
        if (orbit is not null)
        {
            double[] printed = Child.Numbers(new(orbit.FullName));
            if (printed[1..].Zip(Orbit.Checks()).Any(pair => !(Math.Abs(pair.First / pair.Second - 1) < 1e-7)))
            {
                throw new InvalidOperationException($"The orbit maps differ: DACE gives {string.Join(", ", printed[1..])} and we give {string.Join(", ", Orbit.Checks())}.");
            }

            samples.Add(("orbit step, order 3, against DACE", "ms", printed[0], Orbit.Tracking().MedianMs()));
        }
    }

    // Both sides are in this process, so they can alternate run by run.
    private void Alternate(string work, Tracking other, int otherSteps, Tracking own)
    {
        List<double> theirs = [], ours = [];
        Timing.Repeat(1, () => _ = (other.Follow(otherSteps), own.Follow()));
        Timing.Repeat(3, () => _ = (other.Follow(otherSteps, theirs), own.Follow(milliseconds: ours)));
        samples.Add((work, "ms", Statistics.Median(theirs), Statistics.Median(ours)));
    }

    private void Products()
    {
        Kernels[] all = Kernels.All;
        foreach (string[] row in Child.Output(new(dace.FullName, "kernels")).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(',')))
        {
            Kernels size = all.Single(candidate => $"{candidate}" == $"{row[0]}x{row[1]}");
            samples.Add(($"{row[2]} at ({row[0]}, {row[1]}), against DACE", "ns", Child.Number(row[3]), Timing.BestNs(row[2] == "sine" ? size.Sine : size.Product)));
        }
    }

    private void Evaluate()
    {
        (Evaluation evaluation, double peak) = (new Evaluation(), Evaluation.Peak());
        shares.Add(("The attitude map on the filter's ensemble", evaluation.MultiplyAdds / Timing.LeastNs(evaluation.InTheFilter) / peak, peak));
        shares.Add(("The same through EvaluateMany", evaluation.MultiplyAdds / Timing.LeastNs(evaluation.ThroughEvaluateMany) / peak, peak));
    }
}
