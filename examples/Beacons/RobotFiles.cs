using System.Globalization;

namespace DaruffGen.Examples;

/// <summary>Reads the files of a recording.</summary>
internal static class RobotFiles
{
    // In m. Noise may take a range a little below zero.
    private const double LeastRange = -2, LongestLength = 1e8;

    public static RobotLog Read(string odometryPath, string rangesPath, string beaconsPath)
    {
        Dictionary<string, Beacon> beacons = ReadBeacons(beaconsPath);
        var log = new RobotLog([.. beacons.Values], ReadOdometry(odometryPath), ReadRanges(rangesPath, beacons, beaconsPath));
        return log.Ranges.DistinctBy(row => (row.Beacon.X, row.Beacon.Y)).Count() switch
        {
            0 => throw new InputException($"{rangesPath} has no range in the odometry's time, from {log.Odometry[0].Time} to {log.End} s."),
            1 => throw new InputException($"{rangesPath} has ranges to one place only, so the path could be turned any way about that."),
            _ => log,
        };
    }

    /// <summary>Rows without a position are left out.</summary>
    public static TruePath ReadTruth(string path)
    {
        using var log = LogReader.Open(path, "time", "x", "y");
        int time = log.Column("time"), x = log.Column("x"), y = log.Column("y");
        List<TruePlace> places = [];
        while (log.Read())
        {
            places.Add(new TruePlace(log.Time(time), log.Number(x), log.Number(y)));
        }

        return new TruePath([.. places.Where(place => !double.IsNaN(place.X + place.Y))]);
    }

    private static Dictionary<string, Beacon> ReadBeacons(string path)
    {
        using var log = LogReader.Open(path, "beacon", "x", "y");
        int name = log.Column("beacon"), x = log.Column("x"), y = log.Column("y");
        Dictionary<string, Beacon> beacons = new(StringComparer.OrdinalIgnoreCase);
        while (log.Read())
        {
            var beacon = new Beacon(Name(log, name), Length(log, x, log.Required(x)), Length(log, y, log.Required(y)));
            if (!beacons.TryAdd(beacon.Name, beacon))
            {
                throw log.Error(name, $"beacon {log.Quote(name)} is listed twice.");
            }
        }

        return beacons;
    }

    private static List<OdometryRow> ReadOdometry(string path)
    {
        using var log = LogReader.Open(path, "time", "distance", "turn");
        int time = log.Column("time"), distance = log.Column("distance"), turn = log.Column("turn");
        List<OdometryRow> rows = [];
        while (log.Read())
        {
            rows.Add(new OdometryRow(log.Time(time), Length(log, distance, log.Number(distance)), log.Number(turn)));
            if (Math.Abs(rows[^1].Turn) > Math.PI)
            {
                throw log.Error(turn, $"{log.Quote(turn)} is more than half a turn. It must be the change since the last row, in radians.");
            }
        }

        return rows[^1].Time > rows[0].Time ? rows : throw log.Error("the odometry needs rows of at least two times.");
    }

    private static List<RangeRow> ReadRanges(string path, Dictionary<string, Beacon> beacons, string beaconsPath)
    {
        using var log = LogReader.Open(path, "time", "beacon", "range");
        int time = log.Column("time"), name = log.Column("beacon"), range = log.Column("range");
        List<RangeRow> rows = [];
        while (log.Read())
        {
            double when = log.Required(time);
            double metres = Length(log, range, log.Number(range));
            if (metres < LeastRange)
            {
                throw log.Error(range, $"{log.Quote(range)} is negative. Leave the cell empty if the range is missing.");
            }

            if (!double.IsNaN(metres))
            {
                Beacon beacon = beacons.GetValueOrDefault(Name(log, name))
                    ?? throw log.Error(name, $"{log.Quote(name)} is not in {beaconsPath}.");
                rows.Add(new RangeRow(when, beacon, metres));
            }
        }

        return rows;
    }

    // Any text is a name, and 5, 05 and 5.0 are the same one.
    private static string Name(LogReader log, int column)
    {
        string text = log.Text(column);
        if (decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            return number.ToString("G29", CultureInfo.InvariantCulture);
        }

        return text.Length > 0 ? text : throw log.Error(column, "the value is missing.");
    }

    private static double Length(LogReader log, int column, double metres) =>
        Math.Abs(metres) > LongestLength ? throw log.Error(column, $"{log.Quote(column)} is too large for a length in metres.") : metres;
}
