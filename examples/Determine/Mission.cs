namespace DaruffGen.Examples;

/// <summary>All that an orbit is determined from. The sightings are in order of time.</summary>
internal sealed record Mission(GravityField Gravity, Atmosphere Atmosphere, Station[] Stations, Sighting[] Sightings)
{
    /// <summary>The noise of the stations, in m and rad.</summary>
    public const double RangeSigma = 20, AngleSigma = 0.02 * Earth.Degree;

    /// <summary>The operator's first guess of W3B's position and velocity at the epoch.</summary>
    public static double[] FirstGuess => [-40517522.9, -10003079.9, 166792.8, 762.559, -1474.468, 55.430];

    /// <summary>An instance of the model for each station. Any of them serves for the dynamics.</summary>
    public SatelliteModel[] Models() => [.. Stations.Select((_, i) => new SatelliteModel(Gravity, Atmosphere, Stations) { Observer = i })];
}

/// <summary>A range in m, or an azimuth and an elevation in rad, of which one may be NaN.</summary>
internal sealed record Sighting(double Time, int Station, double[] Values)
{
    public bool IsRange => Values.Length == 1;

    /// <summary>Values or residuals as the range in m and the two angles in degrees, with NaN for what they lack.</summary>
    public static double[] Cells(ReadOnlySpan<double> values) =>
        values.Length == 1 ? [values[0], double.NaN, double.NaN] : [double.NaN, values[0] / Earth.Degree, values[1] / Earth.Degree];
}
