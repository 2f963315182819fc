namespace DaruffGen.Examples;

/// <summary>One filter's track: its table, its score and its curves, in bounded memory.</summary>
internal sealed class TrackRecord(TargetTracker tracker, CsvWriter table)
{
    /// <summary>The rows in which the filter is still finding the velocity, and is not scored.</summary>
    public const int SettlingRows = 20;

    private readonly double[] squares = new double[4];
    private long rows;
    private long scored;

    public static string[] Columns => ["time", "x", "y", "vx", "vy"];

    public Trace Path { get; } = new();

    public Trace Speed { get; } = new();

    public Trace PositionError { get; } = new();

    public Trace VelocityError { get; } = new();

    /// <summary>Of x, y, vx and vy; null without a scored row.</summary>
    public double[]? Rmse => scored == 0 ? null : [.. squares.Select(sum => Math.Sqrt(sum / scored))];

    public void Add(Detection seen, double seconds)
    {
        ReadOnlySpan<double> x = tracker.Next(seen);
        table.Row(seen.Microseconds, x[0], x[1], x[2], x[3]);
        Path.Add(x[0], x[1]);
        Speed.Add(seconds, double.Hypot(x[2], x[3]));
        if (++rows > SettlingRows && seen.Truth is [_, ..] truth && !double.IsNaN(x[0]))
        {
            PositionError.Add(seconds, double.Hypot(x[0] - truth[0], x[1] - truth[1]));
            VelocityError.Add(seconds, double.Hypot(x[2] - truth[2], x[3] - truth[3]));
            for (int i = 0; i < squares.Length; i++)
            {
                squares[i] += (x[i] - truth[i]) * (x[i] - truth[i]);
            }

            scored++;
        }
    }
}
