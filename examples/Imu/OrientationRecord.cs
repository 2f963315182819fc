namespace DaruffGen.Examples;

/// <summary>One filter's attitudes: their table, their score and their curves, in bounded memory.</summary>
internal sealed class OrientationRecord(OrientationTracker tracker, CsvWriter table)
{
    private (double Total, double Tilt, double Heading) squares;

    public static string[] Columns => ["time", "qw", "qx", "qy", "qz"];

    public OrientationTracker Tracker => tracker;

    public long ScoredRows { get; private set; }

    public Trace Error { get; } = new();

    public Trace Tilt { get; } = new();

    public Trace Heading { get; } = new();

    /// <summary>The root mean square of the error angle and of its two parts, in degrees; null without a scored row.</summary>
    public OrientationScore? Score => ScoredRows == 0 ? null : new(Root(squares.Total), Root(squares.Tilt), Root(squares.Heading));

    public void Add(in ImuSample sample, Quaternion? truth, bool scored)
    {
        Quaternion q = tracker.Next(sample);
        table.Row(sample.Time, q.W, q.V.X, q.V.Y, q.V.Z);
        (double tilt, double heading) = Split(q);
        Tilt.Add(sample.Time, tilt);
        Heading.Add(sample.Time, heading);
        if (truth is not { } actual)
        {
            return;
        }

        Quaternion error = q * actual.Inverse;
        double total = double.RadiansToDegrees(error.Angle);
        Error.Add(sample.Time, total);
        if (scored)
        {
            (tilt, heading) = Split(error);
            squares = (squares.Total + total * total, squares.Tilt + tilt * tilt, squares.Heading + heading * heading);
            ScoredRows++;
        }
    }

    // Any rotation is one about a level axis followed by one about the vertical.
    private static (double Tilt, double Heading) Split(Quaternion q) => (
        double.RadiansToDegrees(2 * Math.Atan2(double.Hypot(q.V.X, q.V.Y), double.Hypot(q.V.Z, q.W))),
        double.RadiansToDegrees(DaMath.WrapAngle(2 * Math.Atan2(q.V.Z, q.W))));

    private double Root(double sum) => Math.Sqrt(sum / ScoredRows);
}

internal sealed record OrientationScore(double Total, double Tilt, double Heading);
