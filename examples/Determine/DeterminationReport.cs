namespace DaruffGen.Examples;

/// <summary>The tables and the summary of <see cref="DetermineCommand"/>.</summary>
/// <param name="mission">What was fitted.</param>
/// <param name="tries">All of them.</param>
/// <param name="best">The one whose fit is shown.</param>
/// <param name="reference">An orbit to compare with, or nothing.</param>
internal sealed class DeterminationReport(Mission mission, IReadOnlyList<Determination> tries, Determination best, double[] reference)
{
    // In m.
    private const double SameOrbit = 1;

    private static readonly OrbitFilter[] Filters = Enum.GetValues<OrbitFilter>();

    private readonly FitResult fit = best.Fit!;

    private int Agreeing => tries.Count(each => each.Failure is null && each.DistanceFrom(fit.State) < SameOrbit);

    public void Write(RunContext context)
    {
        WriteState(context.Output);
        WriteResiduals(context.Output);
        WriteTries(context.Output);
        context.Output.Json("summary.json", new
        {
            Tries = tries.Count,
            Agreeing,
            LongestSeconds = tries.Max(each => each.Seconds),
            RangeRms = best.Rms()[0],
            AzimuthRms = best.Rms()[1],
            ElevationRms = best.Rms()[2],
            FromReference = best.DistanceFrom(reference),
            fit.ChiSquare,
            fit.DegreesOfFreedom,
            fit.Report,
        });

        PrintFilters(context);
        PrintFit(context);
        foreach ((int index, Determination failed) in tries.Index().Where(entry => entry.Item.Failure is not null))
        {
            context.Output.Warn($"try {index + 1} failed. {failed.Failure}");
        }
    }

    private double FinalError(Acquisition run) => run.Failure is null ? run.Errors(fit).Last() : double.PositiveInfinity;

    private double FinalSigmas(Acquisition run) => run.Failure is null ? FinalError(run) / run.Sigmas[^1] : double.PositiveInfinity;

    private void PrintFilters(RunContext context)
    {
        void Row(string label, Func<Acquisition[], string> cell) =>
            context.Print(label, string.Join(' ', Filters.Select(kind => $"{cell([.. tries.Select(each => each.Filters[kind])]),10}")));

        int ranges = mission.Sightings.Count(sighting => sighting.IsRange);
        context.Print("Tracking", $"{ranges} ranges and {mission.Sightings.Length - ranges} pairs of angles");
        context.Print("Filters, against the fit", string.Join(' ', Filters.Select(kind => $"{kind.Label(),10}")));
        Row("  tries ending within 3σ", runs => $"{runs.Count(run => FinalSigmas(run) < 3)}");
        Row("  median final error (km)", runs => $"{Statistics.Median(runs.Select(FinalError)) / 1000:F2}");
        Row("  worst final error (km)", runs => $"{runs.Max(FinalError) / 1000:F2}");
        Row("  median time (s)", runs => $"{Statistics.Median(runs.Select(run => run.Seconds)):F2}");
    }

    private void PrintFit(RunContext context)
    {
        double[] rms = best.Rms();
        context.Print("Fit", fit.Report.ReplaceLineEndings(" "));
        context.Print("  same orbit", $"in {Agreeing} of {tries.Count} tries; the longest took {tries.Max(each => each.Seconds):F1} s");
        context.Print("  residuals", $"range {rms[0]:F2} m, azimuth {rms[1]:F4}°, elevation {rms[2]:F4}°");
        context.Print("  position (m)", string.Join(", ", Enumerable.Range(0, 3).Select(i => $"{fit.State[i]:F0} ± {fit.Sigma(i):F0}")));
        context.Print("  velocity (m/s)", string.Join(", ", Enumerable.Range(3, 3).Select(i => $"{fit.State[i]:F3} ± {fit.Sigma(i):F3}")));
        if (reference.Length > 0)
        {
            double speed = (Vector3.From(fit.State[3..]) - Vector3.From(reference.AsSpan(3))).Length;
            context.Print("  from the reference", $"{best.DistanceFrom(reference):F1} m and {speed:F4} m/s");
        }
    }

    private void WriteState(OutputFolder output)
    {
        string[] motion = ["x", "y", "z", "vx", "vy", "vz", "drag_coefficient", "leak_x", "leak_y", "leak_z"];
        string[] rates = ["leak_rate_x", "leak_rate_y", "leak_rate_z"], biases = ["range_bias", "azimuth_bias", "elevation_bias"];
        string[] names = [.. motion, .. rates, .. mission.Stations.SelectMany(station => biases.Select(bias => $"{station.Name}_{bias}"))];
        CsvWriter table = output.Csv("state.csv", "name", "value", "sigma");
        foreach ((int i, string name) in names.Index())
        {
            table.Text(name).Row(fit.State[i], fit.Sigma(i));
        }
    }

    private void WriteResiduals(OutputFolder output)
    {
        CsvWriter table = output.Csv("residuals.csv", [.. MissionFiles.TrackingColumns, "rejected", "x", "y", "z", "vx", "vy", "vz"]);
        foreach ((Sighting sighting, FitResidual residual) in mission.Sightings.Zip(fit.Residuals))
        {
            table.Numbers(sighting.Time, sighting.Station).Numbers(Sighting.Cells(residual.Values));
            table.Numbers(residual.Rejected ? 1 : 0).Row(residual.State[..CoarseModel.States]);
        }
    }

    private void WriteTries(OutputFolder output)
    {
        string[] errors = [.. Filters.Select(kind => $"{kind.Label().ToLowerInvariant()}_error")];
        CsvWriter table = output.Csv("tries.csv", ["try", "converged", "iterations", "seconds", "range_rms", "from_best", .. errors]);
        foreach ((int index, Determination each) in tries.Index())
        {
            table.Numbers(index + 1, each.Failure is null ? 1 : 0, each.Fit?.Iterations ?? 0, each.Seconds);
            table.Numbers(each.Rms()[0], each.DistanceFrom(fit.State)).Row([.. Filters.Select(kind => FinalError(each.Filters[kind]))]);
        }
    }
}
