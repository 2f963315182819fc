using System.Diagnostics;

namespace DaruffGen.Benchmarks;

/// <summary>The mean time of a trial, and the root mean square error over all trials, at one size of ensemble.</summary>
internal sealed record Attempt(int Particles, double Milliseconds, double Error);

/// <summary>One filter at one size, in one contest.</summary>
internal abstract class Entrant(Contest contest, int particles)
{
    protected Contest Contest => contest;

    public Attempt Measure()
    {
        // An untimed trial lets the filter take its memory.
        SquaredError(trial: 0);

        long started = Stopwatch.GetTimestamp();
        double meanSquare = Enumerable.Range(0, contest.Trials.Length).Average(SquaredError);
        double milliseconds = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        return new Attempt(particles, milliseconds / contest.Trials.Length, Math.Sqrt(meanSquare));
    }

    /// <summary>Runs one trial, and returns the mean over its goals.</summary>
    public double SquaredError(int trial)
    {
        Look[] looks = contest.Trials[trial];
        double sum = 0;
        int goals = 0;
        Start((ulong)trial);
        for (int i = 0; i < looks.Length; i++)
        {
            contest.Aim(i + 1);
            Step(looks[i]);
            if (looks[i].Goal is { } goal)
            {
                sum += goal.SquaredError(Estimate());
                goals++;
            }
        }

        return sum / goals;
    }

    protected abstract void Start(ulong seed);

    protected abstract void Step(Look look);

    protected abstract ReadOnlySpan<double> Estimate();
}

/// <summary>The default filter. Each trial pays for making a new one.</summary>
internal sealed class DefaultEntrant(Contest contest, int particles, int threads) : Entrant(contest, particles)
{
    private readonly FilterOptions options = new() { Particles = particles, Threads = threads };
    private DaruffFilter filter;

    protected override void Start(ulong seed) =>
        filter = new DaruffFilter(Contest.Model, Contest.Mean, Contest.Covariance, options with { Seed = seed });

    protected override void Step(Look look) => filter.Step(look.Time, Contest.Sensor, look.Reading);

    protected override ReadOnlySpan<double> Estimate() => filter.Mean;
}

/// <summary>The bootstrap filter. It keeps its memory between trials, and pays only for drawing from the prior.</summary>
internal sealed class BootstrapEntrant(Contest contest, int particles, int threads) : Entrant(contest, particles)
{
    private readonly BootstrapFilter filter = new(contest.Model, contest.Mean, contest.Covariance, particles, threads);

    protected override void Start(ulong seed) => filter.Start(seed);

    protected override void Step(Look look) => filter.Step(look.Time, Contest.Sensor, look.Reading);

    protected override ReadOnlySpan<double> Estimate()
    {
        filter.Estimate();
        return filter.Mean;
    }
}
