namespace DaruffGen.Benchmarks;

/// <summary>Error against time for the default filter and for a bootstrap filter, each at several sizes.</summary>
internal sealed class BootstrapReport(bool quick, int threads)
{
    private const int SmallestBootstrap = 64;
    private const int LargestBootstrap = 1 << 24;
    private const int SizeFactor = 4;

    private readonly int[] sizes = quick ? [250, 1000] : [250, 1000, 4000, 16_000];
    private readonly double warmUpSeconds = quick ? 0.3 : 1.5;

    // The bootstrap filter grows until it matches our least error, or all trials of its next size would take longer than this.
    private readonly double budgetSeconds = quick ? 1.5 : 45;

    public void Print(string folder)
    {
        using var output = new OutputFolder(folder, Console.Error);
        List<Panel> panels = [];
        foreach (Contest contest in Contests.All(quick))
        {
            WarmUp(new DefaultEntrant(contest, sizes[0], threads));
            WarmUp(new BootstrapEntrant(contest, sizes[0], threads));
            List<Attempt> ours = [.. sizes.Select(size => new DefaultEntrant(contest, size, threads).Measure())];
            List<Attempt> bootstrap = GrowBootstrap(contest, ours.Min(attempt => attempt.Error));
            PrintTable(contest, ours, bootstrap);
            panels.Add(Plot(contest, ours, bootstrap));
        }

        new Figure("bootstrap", 2, panels) { PanelSize = (520, 380) }.Save(output);
        Console.WriteLine($"Wrote {string.Join(", ", output.Commit())} in {folder}");
    }

    private static void PrintTable(Contest contest, List<Attempt> ours, List<Attempt> bootstrap)
    {
        static void Row(string filter, Attempt attempt, string ratio) =>
            Console.WriteLine($"| {filter} | {attempt.Particles:N0} | {attempt.Milliseconds:N3} | {attempt.Error:N3} | {ratio} |");

        Console.WriteLine($"{contest.Name}; {contest.Trials.Length} trials\n");
        Console.WriteLine($"| filter | particles | ms a trial | {contest.ErrorLabel} | times faster at equal error |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        ours.ForEach(attempt => Row("default", attempt, SpeedRatio.Describe(attempt, bootstrap)));
        bootstrap.ForEach(attempt => Row("bootstrap", attempt, ""));
        Console.WriteLine();
    }

    private static Panel Plot(Contest contest, List<Attempt> ours, List<Attempt> bootstrap)
    {
        static (double, double) Point(Attempt attempt) => (attempt.Milliseconds, attempt.Error);

        return new Panel(contest.Name, "time of a trial (ms)", contest.ErrorLabel) { LogX = true, LogY = true }
            .Add("default filter", Mark.LineAndDots, Ink.Blue, ours.Select(Point))
            .Add("bootstrap filter", Mark.LineAndDots, Ink.Orange, bootstrap.Select(Point));
    }

    private void WarmUp(Entrant entrant) => Timing.Repeat(warmUpSeconds, () => entrant.SquaredError(trial: 0));

    private List<Attempt> GrowBootstrap(Contest contest, double wantedError)
    {
        List<Attempt> attempts = [];
        for (int size = SmallestBootstrap; size <= LargestBootstrap; size *= SizeFactor)
        {
            Attempt attempt = new BootstrapEntrant(contest, size, threads).Measure();
            attempts.Add(attempt);
            double nextSeconds = SizeFactor * attempt.Milliseconds * contest.Trials.Length / 1000;
            if (attempt.Error <= wantedError || nextSeconds > budgetSeconds)
            {
                break;
            }
        }

        return attempts;
    }
}
