namespace DaruffGen.Examples;

/// <summary>Result 7: the time of a step against the size of the ensemble.</summary>
internal static class ScalingFinding
{
    private const int PaperSize = AttitudeCase.PaperParticles / AttitudeCase.States;
    private const int PaperCores = 12;

    private static readonly (FilterKind Kind, string Name, Ink Ink)[] Filters = [(FilterKind.Ode, "ODE", Ink.Blue), (FilterKind.Par, "PAR", Ink.Red), (FilterKind.Da, "DA", Ink.Orange)];

    public static Finding Measure(RunContext context, Effort effort)
    {
        int[] sizes = effort.ParticlesPerDimension;
        Progress progress = context.Progress("timing", sizes.Length * Filters.Length);

        // The largest come first and the filters take turns, so that neither the JIT nor a slow spell of the machine favours one.
        double[][] bySize = [.. Enumerable.Reverse(sizes).Select(size => Filters.Select(filter =>
        {
            var settings = new AttitudeSettings(filter.Kind, Paper: true, size * AttitudeCase.States);
            double time = Timing.Median(StepTimes(settings, context.Seed), effort, context.Cancellation);
            progress.Advance();
            return time;
        }).ToArray()).Reverse()];
        double[] slopes = [.. Filters.Select((_, f) => Statistics.LogLogSlope(sizes.Select(size => (double)size), bySize.Select(times => times[f])))];

        const string XLabel = "particles per dimension (count)", YLabel = "time of a step (ms)";
        var bars = new Panel("Time of a step", XLabel, YLabel) { LogY = true, Categories = [.. sizes.Select(size => $"{size}")] };
        var lines = new Panel("The same, with fitted slopes", XLabel, YLabel) { LogX = true, LogY = true };
        foreach ((int f, (_, string name, Ink ink)) in Filters.Index())
        {
            bars.Add(name, Mark.Bars, ink, bySize.Select((times, i) => ((double)i, times[f])));
            lines.Add($"{name}, slope {slopes[f]:F2}", Mark.LineAndDots, ink, bySize.Select((times, i) => ((double)sizes[i], times[f])));
        }

        int cores = Environment.ProcessorCount;
        double[] atPaperSize = bySize[Array.IndexOf(sizes, PaperSize)];
        string Ratios(int f) => $"{atPaperSize[f] / atPaperSize[2]:F1} times at {PaperSize} particles per dimension; {bySize[0][f] / bySize[0][2]:F1} at {sizes[0]} and {bySize[^1][f] / bySize[^1][2]:F1} at {sizes[^1]}.";
        return new Finding(
            "Attitude: time against the number of particles",
            $"Median of at least {effort.Repeats} steps of the paper preset after a warm-up. All three filters run kernels generated from the same model. ODE and DA use one thread. "
                + $"PAR integrates particles in vector lanes on all {cores} cores of this machine; the paper's PAR has {PaperCores} cores.",
            [
                new Claim("DA is almost 100 times faster than ODE.", Ratios(0), $"at least 80 at {PaperSize}", atPaperSize[0] / atPaperSize[2] >= 80),
                cores >= PaperCores
                    ? new Claim($"DA is 10 times faster than PAR on {PaperCores} cores.", $"On {cores} cores: {Ratios(1)}", $"at least 10 at {PaperSize}", atPaperSize[1] / atPaperSize[2] >= 10)
                    : new Claim($"DA is 10 times faster than PAR on {PaperCores} cores.", $"On only {cores} cores: {Ratios(1)}"),
                new Claim("The time of DA grows more slowly with the ensemble.", $"Slopes: ODE {slopes[0]:F2}, PAR {slopes[1]:F2}, DA {slopes[2]:F2}.", "DA has the least slope", slopes[2] < Math.Min(slopes[0], slopes[1])),
            ],
            [new Figure("attitude-times", 2, bars, lines) { PanelSize = (600, 420) }],
            new Table(["particles per dimension", .. bars.Categories], [.. Filters.Select((filter, f) => (string[])[$"{filter.Name} (ms)", .. bySize.Select(times => $"{times[f]:F2}")])]));
    }

    private static IEnumerable<double> StepTimes(AttitudeSettings settings, ulong seed)
    {
        for (int index = 0; ; index++)
        {
            var run = new AttitudeRun(settings, new Noise(seed, index), simulated: true, threads: settings.Filter == FilterKind.Par ? 0 : 1);
            foreach (AttitudeSample sample in run.Simulate())
            {
                double before = run.Timer.TotalMs;
                run.Step(sample);
                yield return run.Timer.TotalMs - before;
            }
        }
    }
}
