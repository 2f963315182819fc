using System.Diagnostics;

namespace DaruffGen.Examples;

/// <summary>One try: the three filters from one spoiled guess, and the fit from where the chosen one ended.</summary>
/// <param name="Filters">Their runs.</param>
/// <param name="Fit">Null if the chosen filter failed, or left a state that cannot be followed.</param>
/// <param name="Failure">Why the try did not converge, or null.</param>
/// <param name="Seconds">How long the chosen filter and the fit took.</param>
internal sealed record Determination(IReadOnlyDictionary<OrbitFilter, Acquisition> Filters, FitResult? Fit, string? Failure, double Seconds)
{
    public static Determination Run(Mission mission, DeterminationSettings settings, Noise noise, RunContext context)
    {
        double[] guess = Acquisition.Spoil(settings.Guess, noise);
        var options = new FilterOptions { Particles = settings.Particles, Seed = noise.NextSeed(), Threads = 1 };
        Dictionary<OrbitFilter, Acquisition> filters = [];
        foreach (OrbitFilter kind in Enum.GetValues<OrbitFilter>())
        {
            Action advance = Advancer(context, kind.Label(), mission.Sightings.Length);
            filters[kind] = Acquisition.Run(kind, options, mission, guess, advance);
        }

        Acquisition chosen = filters[settings.Filter];
        var clock = Stopwatch.StartNew();
        (FitResult? fit, string? failure) = chosen.Failure is null ? TryFit(mission, settings, chosen, context) : (null, chosen.Failure);
        return new Determination(filters, fit, failure, chosen.Seconds + clock.Elapsed.TotalSeconds);
    }

    /// <summary>The root mean square residual of the ranges in m, and of azimuth and elevation in degrees, without rejected ones.</summary>
    public double[] Rms()
    {
        double[][] cells = [.. (Fit?.Residuals ?? []).Where(each => !each.Rejected).Select(each => Sighting.Cells(each.Values))];
        double Of(int column) => cells.Select(row => row[column] * row[column]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        return [Math.Sqrt(Of(0)), Math.Sqrt(Of(1)), Math.Sqrt(Of(2))];
    }

    /// <summary>How far the fitted position at the epoch is from that of an orbit, in m.</summary>
    public double DistanceFrom(ReadOnlySpan<double> orbit) =>
        Fit is null || orbit.IsEmpty ? double.NaN : (Vector3.From(Fit.State) - Vector3.From(orbit)).Length;

    private static (FitResult?, string?) TryFit(Mission mission, DeterminationSettings settings, Acquisition start, RunContext context)
    {
        Action advance = Advancer(context, "passes of the fit", total: null);
        var options = new FitOptions { MaxIterations = 30, PropagationStep = settings.Step, Progress = (_, _) => advance() };
        try
        {
            FitResult fit = OrbitFit.Solve(mission, start.AtEpoch(mission), options);
            return (fit, fit.Converged ? null : fit.Report.ReplaceLineEndings(" "));
        }
        catch (ArithmeticException failure)
        {
            return (null, failure.Message);
        }
    }

    private static Action Advancer(RunContext context, string label, int? total)
    {
        Progress progress = context.Progress(label, total);
        return () =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            progress.Advance();
        };
    }
}

/// <summary>What the flags choose.</summary>
/// <param name="Guess">The position and velocity that each try spoils.</param>
/// <param name="Filter">The one that starts the fit.</param>
/// <param name="Particles">Of DARUFF.</param>
/// <param name="Step">The fit's RK4 step in s, or null for adaptive steps.</param>
internal sealed record DeterminationSettings(double[] Guess, OrbitFilter Filter, int Particles, double? Step);
