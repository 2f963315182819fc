namespace DaruffGen.Examples;

/// <summary>A row of a tracking log: L, x, y, time, or R, range, bearing, range rate, time; then perhaps the true x, y, vx, vy.</summary>
/// <param name="Microseconds">The time as the log gives it.</param>
/// <param name="Values">Two from the lidar or three from the radar, with NaN for a missing one.</param>
/// <param name="Truth">Empty if the row has none.</param>
internal sealed record Detection(double Microseconds, double[] Values, double[] Truth)
{
    public bool IsRadar => Values.Length == 3;

    /// <summary>Where the target was seen; NaN if a value is missing.</summary>
    public (double X, double Y) Position => IsRadar ? (Values[0] * Math.Cos(Values[1]), Values[0] * Math.Sin(Values[1])) : (Values[0], Values[1]);

    public static Detection Read(LogReader log)
    {
        int size = log.Text(0) switch
        {
            "L" or "l" => 2,
            "R" or "r" => 3,
            _ => throw log.Error(0, $"{log.Quote(0)} is neither L for the lidar nor R for the radar."),
        };
        double[] Numbers(int first, int count) => [.. Enumerable.Range(first, count).Select(log.Number)];
        double[] values = Numbers(1, size), truth = log.Count >= size + 6 ? Numbers(size + 2, 4) : [];
        return new Detection(log.Time(size + 1), values, truth.Any(double.IsNaN) ? [] : truth);
    }
}
