namespace DaruffGen.Examples;

/// <summary>Reads the four tables of a <see cref="Mission"/>.</summary>
internal static class MissionFiles
{
    public static readonly string[] TrackingColumns = ["time", "station", "range_m", "az_deg", "el_deg"];
    public static readonly string[] StationColumns = ["name", "lat_deg", "lon_deg", "alt_m", "apriori_range_bias_m"];
    public static readonly string[] GravityColumns = ["n", "m", "cbar", "sbar"];
    public static readonly string[] DensityColumns = ["alt_m", "rho_min", "rho_max"];

    private const int HighestDegree = 120;
    private const double LongestArc = 10 * 86400;

    public static Station[] ReadStations(string path)
    {
        using var log = LogReader.Open(path, StationColumns);
        int[] columns = log.Columns(StationColumns);
        List<Station> stations = [];
        while (log.Read())
        {
            if (stations.Count == SatelliteModel.MostStations)
            {
                throw log.Error($"the model has biases for only {SatelliteModel.MostStations} stations.");
            }

            double latitude = Within(log, columns[1], -90, 90) * Earth.Degree;
            double longitude = Within(log, columns[2], -360, 360) * Earth.Degree;
            double altitude = Within(log, columns[3], -500, 9000);
            stations.Add(new Station(log.Text(columns[0]), latitude, longitude, altitude, log.Required(columns[4])));
        }

        return [.. stations];
    }

    /// <summary>The rows may be in any order, and each may hold a range, angles or both.</summary>
    public static Sighting[] ReadTracking(string path, int stations)
    {
        using var log = LogReader.Open(path, TrackingColumns);
        int[] columns = log.Columns(TrackingColumns);
        List<Sighting> sightings = [];
        while (log.Read())
        {
            double time = Within(log, columns[0], 0, LongestArc);
            int station = Whole(log, columns[1], stations - 1);
            double[] range = [log.Number(columns[2])];
            double[] angles = [log.Number(columns[3]) * Earth.Degree, log.Number(columns[4]) * Earth.Degree];
            Sighting[] both = [new(time, station, range), new(time, station, angles)];
            sightings.AddRange(both.Where(sighting => !sighting.Values.All(double.IsNaN)));
        }

        return sightings.Count > 0 ? [.. sightings.OrderBy(sighting => sighting.Time)] : throw log.Error("no row has a range or an angle.");
    }

    public static GravityField ReadGravity(string path)
    {
        using var log = LogReader.Open(path, GravityColumns);
        int[] columns = log.Columns(GravityColumns);
        Dictionary<(int, int), (double, double)> coefficients = [];
        while (log.Read())
        {
            int degree = Whole(log, columns[0], HighestDegree), order = Whole(log, columns[1], degree);
            if (!coefficients.TryAdd((degree, order), (log.Required(columns[2]), log.Required(columns[3]))))
            {
                throw log.Error($"degree {degree} and order {order} are given twice.");
            }
        }

        return new GravityField(coefficients);
    }

    public static Atmosphere ReadDensities(string path)
    {
        using var log = LogReader.Open(path, DensityColumns);
        int[] columns = log.Columns(DensityColumns);
        List<double> heights = [], least = [], most = [];
        while (log.Read())
        {
            double height = log.Required(columns[0]);
            heights.Add(heights.Count == 0 || height > heights[^1] ? height : throw log.Error(columns[0], "the heights must rise."));
            least.Add(Within(log, columns[1], 1e-30, 2));
            most.Add(Within(log, columns[2], 1e-30, 2));
        }

        return new Atmosphere([.. heights], [.. least], [.. most]);
    }

    private static double Within(LogReader log, int column, double least, double most) =>
        log.Required(column) is var value && value >= least && value <= most
            ? value
            : throw log.Error(column, $"{log.Quote(column)} is not from {least} to {most}.");

    private static int Whole(LogReader log, int column, int most) =>
        Within(log, column, 0, most) is var value && double.IsInteger(value)
            ? (int)value
            : throw log.Error(column, $"{log.Quote(column)} is not a whole number.");
}
