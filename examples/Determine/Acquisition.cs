using System.Diagnostics;

namespace DaruffGen.Examples;

/// <summary>One filter's way from a poor guess to the orbit, on the <see cref="CoarseModel"/>.</summary>
/// <param name="Means">After each sighting, up to the one at which it failed.</param>
/// <param name="Sigmas">The root mean square error of the position that it expected there.</param>
/// <param name="Failure">Why it failed, or null.</param>
/// <param name="Seconds">How long it took.</param>
internal sealed record Acquisition(IReadOnlyList<double[]> Means, IReadOnlyList<double> Sigmas, string? Failure, double Seconds)
{
    /// <summary>How far a guess is spoiled, and the σ of the prior on each axis, in m and m/s.</summary>
    public const double PositionError = 1e6, VelocityError = 100;

    // Thirty σ, which stops only gross outliers, so that a filter that is too sure of itself can still recover.
    private const double Gate = 900;

    /// <summary>A guess moved by exactly those errors, in random directions.</summary>
    public static double[] Spoil(double[] guess, Noise noise)
    {
        Vector3 Direction() => new Vector3(noise.Gaussian(), noise.Gaussian(), noise.Gaussian()).Unit;
        double[] spoiled = new double[CoarseModel.States];
        (Vector3.From(guess) + PositionError * Direction()).CopyTo(spoiled);
        (Vector3.From(guess.AsSpan(3)) + VelocityError * Direction()).CopyTo(spoiled.AsSpan(3));
        return spoiled;
    }

    public static Acquisition Run(OrbitFilter kind, FilterOptions options, Mission mission, double[] guess, Action advance)
    {
        var clock = Stopwatch.StartNew();
        CoarseModel[] models = [.. mission.Stations.Select(station => new CoarseModel(station))];
        Sensor[] ranges = [.. models.Select(model => model.RangeSensor(Covariance.FromSigmas(CoarseModel.RangeSigma)))];
        double[] angleNoise = Covariance.FromSigmas(CoarseModel.AngleSigma, CoarseModel.AngleSigma);
        Sensor[] angles = [.. models.Select(model => model.AnglesSensor(angleNoise))];
        IFilter filter = Start(kind, models[0], guess, options);

        List<double[]> means = [];
        List<double> sigmas = [];
        try
        {
            foreach (Sighting sighting in mission.Sightings)
            {
                Sensor sensor = (sighting.IsRange ? ranges : angles)[sighting.Station];
                sensor.Gate = Gate;
                filter.Step(sighting.Time, sensor, sighting.Values);
                means.Add([.. filter.Mean]);
                sigmas.Add(new Vector3(filter.Sigma(0), filter.Sigma(1), filter.Sigma(2)).Length);
                advance();
            }
        }
        catch (ArithmeticException failure)
        {
            return new Acquisition(means, sigmas, failure.Message, clock.Elapsed.TotalSeconds);
        }

        return new Acquisition(means, sigmas, null, clock.Elapsed.TotalSeconds);
    }

    /// <summary>The last estimate, taken back to the epoch.</summary>
    public double[] AtEpoch(Mission mission)
    {
        var propagator = new Propagator(new CoarseModel(mission.Stations[0]));
        return propagator.Propagate(Means[^1], from: mission.Sightings[Means.Count - 1].Time, to: 0);
    }

    /// <summary>Its distance from a fitted trajectory after each sighting, in m.</summary>
    public IEnumerable<double> Errors(FitResult fit) =>
        Means.Zip(fit.Residuals, (mean, fitted) => (Vector3.From(mean) - Vector3.From(fitted.State)).Length);

    private static IFilter Start(OrbitFilter kind, CoarseModel model, double[] guess, FilterOptions options)
    {
        double[] prior = Covariance.FromSigmas(PositionError, PositionError, PositionError, VelocityError, VelocityError, VelocityError);
        return kind switch
        {
            OrbitFilter.Daruff => new DaruffFilter(model, guess, prior, options),
            OrbitFilter.Ekf => new ExtendedKalmanFilter(model, guess, prior, options),
            _ => new UnscentedKalmanFilter(model, guess, prior, options),
        };
    }
}
