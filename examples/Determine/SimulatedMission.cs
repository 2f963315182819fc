namespace DaruffGen.Examples;

/// <summary>Sixteen hours of a transfer orbit like W3B's, with a leak and biased stations.</summary>
internal static class SimulatedMission
{
    private const double Interval = 120, Duration = 16 * 3600, LowestElevation = 5 * Earth.Degree;

    /// <summary>The largest terms of the Earth's field.</summary>
    public static GravityField Gravity => new(new Dictionary<(int, int), (double, double)>
    {
        [(2, 0)] = (-484.165e-6, 0),
        [(2, 2)] = (2.439e-6, -1.400e-6),
        [(3, 0)] = (0.957e-6, 0),
        [(3, 1)] = (2.030e-6, 0.248e-6),
        [(4, 0)] = (0.540e-6, 0),
    });

    public static Atmosphere Atmosphere => new([100e3, 200e3, 400e3, 1000e3], [5e-7, 2.5e-10, 2e-12, 1e-15], [5e-7, 3e-10, 7e-12, 2e-14]);

    public static Station[] Stations =>
    [
        new("Europe", 42 * Earth.Degree, 14 * Earth.Degree, 700, 0),
        new("Asia", 36 * Earth.Degree, 127 * Earth.Degree, 200, 0),
        new("Australia", -31 * Earth.Degree, 152 * Earth.Degree, 1200, 0),
        new("Africa", -26 * Earth.Degree, 28 * Earth.Degree, 1600, 0),
        new("America", 39 * Earth.Degree, -105 * Earth.Degree, 2100, 0),
    ];

    /// <summary>The stations that see the satellite take turns, and every third sighting is a range.</summary>
    public static Mission Track(Mission mission, double[] orbit, Noise noise)
    {
        SatelliteModel[] models = mission.Models();
        void Motion(double time, ReadOnlySpan<double> x, Span<double> rate) => models[0].Motion(x, rate, time);

        double[] state = Truth(orbit, noise);
        List<Sighting> sightings = [];
        for (double time = Interval; time <= Duration; time += Interval)
        {
            RungeKutta78.Integrate(Motion, state, time - Interval, time);
            int[] seeing = Seeing(mission.Stations, Vector3.From(state), time);
            if (seeing.Length > 0)
            {
                SatelliteModel model = models[seeing[sightings.Count / 3 % seeing.Length]];
                double[] values = sightings.Count % 3 == 0 ? Range(model, state, time, noise) : Angles(model, state, time, noise);
                sightings.Add(new Sighting(time, model.Observer, values));
            }
        }

        return sightings.Count > 0
            ? mission with { Sightings = [.. sightings] }
            : throw new InputException("no station ever sees the simulated satellite.");
    }

    /// <summary>Writes the tables that <see cref="MissionFiles"/> reads.</summary>
    public static void Save(Mission mission, OutputFolder output)
    {
        CsvWriter stations = output.Csv("stations.csv", MissionFiles.StationColumns);
        foreach (Station station in mission.Stations)
        {
            stations.Text(station.Name).Numbers(station.Latitude / Earth.Degree, station.Longitude / Earth.Degree);
            stations.Row(station.Altitude, station.RangeBias);
        }

        CsvWriter tracking = output.Csv("tracking.csv", MissionFiles.TrackingColumns);
        foreach (Sighting sighting in mission.Sightings)
        {
            tracking.Numbers(sighting.Time, sighting.Station).Row(Sighting.Cells(sighting.Values));
        }
    }

    // The state at the epoch, with a drawn leak and biases.
    private static double[] Truth(double[] orbit, Noise noise)
    {
        double[] truth = OrbitFit.Nominal(orbit);
        noise.Perturb(truth.AsSpan(SatelliteModel.Leak, 6), [5e-6, 5e-6, 5e-6, 2e-10, 2e-10, 2e-10]);
        for (int station = 0; station < SatelliteModel.MostStations; station++)
        {
            noise.Perturb(truth.AsSpan(SatelliteModel.Biases + 3 * station, 3), [100, 0.05 * Earth.Degree, 0.05 * Earth.Degree]);
        }

        return truth;
    }

    private static int[] Seeing(Station[] stations, Vector3 satellite, double time) =>
        [.. Enumerable.Range(0, stations.Length).Where(i => stations[i].At(time).Elevation(satellite) > LowestElevation)];

    private static double[] Range(SatelliteModel model, double[] state, double time, Noise noise) =>
        [model.Range(state, time) + noise.Gaussian(Mission.RangeSigma)];

    private static double[] Angles(SatelliteModel model, double[] state, double time, Noise noise)
    {
        double[] angles = new double[2];
        model.Angles(state, angles, time);
        noise.Perturb(angles, [Mission.AngleSigma, Mission.AngleSigma]);
        return angles;
    }
}
