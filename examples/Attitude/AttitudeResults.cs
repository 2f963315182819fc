namespace DaruffGen.Examples;

/// <summary>Streams one attitude run to its files, and sums it up.</summary>
internal sealed class AttitudeResults(RunContext context, bool simulated)
{
    // An honest filter averages 1 for each measured value.
    private const double SuspiciousNis = 3;

    private readonly CsvWriter estimates = context.Output.Csv("estimates.csv", ["time", .. AttitudeCase.StateNames, .. AttitudeCase.StateNames.Select(name => $"sigma_{name}")]);
    private readonly CsvWriter? measurements = simulated ? context.Output.Csv("measurements.csv", ["time", .. AttitudeCase.SensorNames]) : null;
    private readonly CsvWriter? truth = simulated ? context.Output.Csv("truth.csv", ["time", .. AttitudeCase.StateNames]) : null;
    private readonly AttitudePlot plot = new(simulated);
    private readonly Consistency consistency = new();
    private double[]? finalError;
    private double nisSum;
    private long measured;

    public void Add(AttitudeSample sample, AttitudeEstimate estimate)
    {
        estimates.Numbers(sample.Time).Numbers(estimate.Mean).Row(estimate.Sigma);
        measurements?.Numbers(sample.Time).Row(sample.Measurement);
        truth?.Numbers(sample.Time).Row(sample.Truth);
        plot.Add(sample.Time, estimate);
        nisSum += estimate.Components > 0 ? estimate.Nis : 0;
        measured += estimate.Components;
        finalError = estimate.Error;
        if (estimate.Error is not null)
        {
            consistency.Add(estimate.Error, estimate.Sigma, estimate.Nees);
        }
    }

    public void Finish(AttitudeSettings settings, StepTimer timer)
    {
        double? nis = measured > 0 ? nisSum / measured : null;
        Dictionary<string, double>? errors = finalError is null ? null : AttitudeCase.Groups.ToDictionary(group => group.Symbol, group => Math.Sqrt(group.SquaredNorm(finalError)));
        plot.ToFigure().Save(context.Output);
        context.Output.Json("summary.json", new
        {
            settings.Filter,
            settings.Paper,
            settings.Particles,
            settings.PriorScale,
            context.Seed,
            timer.Steps,
            MedianStepMs = timer.MedianMs,
            FirstStepMs = timer.FirstMs,
            NisPerValue = nis,
            MeanNees = simulated ? consistency.MeanNees : (double?)null,
            Within3Sigma = simulated ? consistency.Within3Sigma : (double?)null,
            FinalError = errors,
        });

        context.Print("filter", settings.ToString());
        context.Print("measurements", $"{timer.Steps}, {(simulated ? "simulated" : "from the log")}");
        context.Print("median step", $"{timer.MedianMs:F3} ms");
        context.Print("NIS per value (1 is right)", nis is null ? "nothing was measured" : $"{nis:F2}");
        if (errors is not null)
        {
            context.Print("final error", $"q {errors["q"]:0.0e0}, rate {errors["w"]:0.0e0} rad/s, bias {errors["b"]:0.0e0} rad/s");
            consistency.Print(context);
        }

        if (nis > SuspiciousNis || consistency.Within3Sigma < 0.9)
        {
            context.Output.Warn("the filter is further off than its sigma columns say. " + (settings.Paper
                ? "Drift alone is overconfident; the default mode adds diffusion."
                : "Check the units and the initial state, or try more --particles or another --prior-scale."));
        }
    }
}
