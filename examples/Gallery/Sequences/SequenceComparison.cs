namespace DaruffGen.Examples;

/// <summary>One filter's errors in each run of a sequence; null for a run that failed.</summary>
internal sealed record SequenceEntry(string Name, Ink Ink, IReadOnlyList<StepError[]?> Runs)
{
    public SequenceScore Score { get; } = SequenceScore.Of(Runs);
}

/// <summary>Some filters and the reference on the same draws of one sequence.</summary>
internal sealed record SequenceComparison(SequenceCase Case, SequenceEntry Reference, IReadOnlyList<SequenceEntry> Filters)
{
    public const int Particles = 1000;

    /// <summary>The reference, then the filters.</summary>
    public IEnumerable<SequenceEntry> Entries => Filters.Prepend(Reference);

    public static SequenceComparison Of(SequenceCase problem, IReadOnlyList<Method> methods, int runs, RunContext context)
    {
        var reference = new StepError[]?[runs];
        Dictionary<Method, StepError[]?[]> errors = methods.ToDictionary(method => method, _ => new StepError[]?[runs]);
        context.ForEach(problem.Name, [.. Enumerable.Range(0, runs)], run =>
        {
            var noise = new Noise(context.Seed, run);
            SequenceStep[] steps = problem.Simulate(noise);
            ulong filterSeed = noise.NextSeed();
            foreach (Method method in methods)
            {
                errors[method][run] = problem.Follow(method, steps, Particles, new Noise(filterSeed));
            }

            reference[run] = ReferenceFilter.Follow(problem, steps, noise, context.Cancellation);
        });

        SequenceEntry[] filters = [.. methods.Select(method => new SequenceEntry(method.Name, method.Ink, errors[method]))];
        return new SequenceComparison(problem, new SequenceEntry("reference", Ink.Black, reference), filters);
    }
}
