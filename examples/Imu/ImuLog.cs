namespace DaruffGen.Examples;

/// <summary>Streams an inertial log. The truth is kept apart from the samples, which are all that a filter sees.</summary>
internal sealed class ImuLog : IDisposable
{
    private static readonly string[] Sensors = ["gyr_x", "gyr_y", "gyr_z", "acc_x", "acc_y", "acc_z", "mag_x", "mag_y", "mag_z"];
    private static readonly string[] TruthColumns = ["true_qx", "true_qy", "true_qz", "true_qw"];

    private readonly int time;
    private readonly int[] sensors;
    private readonly int[] truth;
    private readonly int? scored;

    public ImuLog(string path)
    {
        Reader = LogReader.Open(path, ["time", .. Sensors]);
        try
        {
            (time, sensors, scored) = (Reader.Column("time"), Reader.Columns(Sensors), Reader.Find("scored"));
            truth = TruthColumns.Any(name => Reader.Find(name) is not null) ? Reader.Columns(TruthColumns) : [];
        }
        catch
        {
            Reader.Dispose();
            throw;
        }
    }

    public LogReader Reader { get; }

    /// <summary>Whether the current row counts in the score. Without the column, all do.</summary>
    public bool IsScored => scored is not { } column || Reader.Number(column) == 1;

    /// <summary>The sensors of the current row. A force or field of exactly zero is a logger's way to say "missing".</summary>
    public ImuSample Sample() => new(Reader.Time(time), Vector(0, 200, "rad/s"), NonZero(Vector(3, 5000, "m/s²")), NonZero(Vector(6, 1e9, "µT")));

    /// <summary>The true attitude in the current row, if it has one.</summary>
    public Quaternion? Truth()
    {
        Span<double> values = stackalloc double[4];
        Reader.Numbers(truth, values[..truth.Length]);
        Quaternion q = Quaternion.From(values);
        return q.Length > 0 ? q : null;
    }

    public void Dispose() => Reader.Dispose();

    private static Vector3? NonZero(Vector3? vector) => vector?.Length > 0 ? vector : null;

    private Vector3? Vector(int first, double limit, string unit)
    {
        Span<double> values = stackalloc double[3];
        for (int i = 0; i < 3; i++)
        {
            int column = sensors[first + i];
            if (Math.Abs(values[i] = Reader.Number(column)) > limit)
            {
                throw Reader.Error(column, $"{Reader.Quote(column)} is beyond the {limit} {unit} that a sensor could read. Check the unit.");
            }
        }

        return values.Contains(double.NaN) ? null : Vector3.From(values);
    }
}
