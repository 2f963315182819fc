namespace DaruffGen.Examples;

/// <summary>The batch fit of the <see cref="SatelliteModel"/>.</summary>
internal static class OrbitFit
{
    // Six σ.
    private const double Gate = 36;

    /// <summary>The state of an orbit with a drag coefficient of 2, no leak and no biases beyond the known ones.</summary>
    public static double[] Nominal(double[] orbit) => [.. orbit, 2, .. new double[SatelliteModel.States - SatelliteModel.Leak]];

    public static FitResult Solve(Mission mission, double[] orbit, FitOptions options)
    {
        SatelliteModel[] models = mission.Models();
        double[] rangeNoise = Covariance.FromSigmas(Mission.RangeSigma);
        double[] angleNoise = Covariance.FromSigmas(Mission.AngleSigma, Mission.AngleSigma);

        var fit = new BatchFit(models[0], epoch: 0, Nominal(orbit));
        fit.SetPrior(Nominal([.. orbit.Select(_ => double.NaN)]), Covariance.FromSigmas(PriorSigmas()));
        foreach (Sighting sighting in mission.Sightings)
        {
            SatelliteModel model = models[sighting.Station];
            Sensor sensor = sighting.IsRange ? model.RangeSensor(rangeNoise) : model.AnglesSensor(angleNoise);
            sensor.Gate = Gate;
            fit.Add(sighting.Time, sensor, sighting.Values);
        }

        return fit.Solve(options);
    }

    // The orbit has no prior. That of the rest is wide, and matters only for what the tracking does not see, such as an idle station.
    private static double[] PriorSigmas()
    {
        const double Drag = 10, Leak = 1e-3, LeakRate = 1e-7, RangeBias = 10e3, AngleBias = Earth.Degree;
        IEnumerable<double[]> stations = Enumerable.Repeat<double[]>([RangeBias, AngleBias, AngleBias], SatelliteModel.MostStations);
        return [0, 0, 0, 0, 0, 0, Drag, Leak, Leak, Leak, LeakRate, LeakRate, LeakRate, .. stations.SelectMany(biases => biases)];
    }
}
