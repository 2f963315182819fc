namespace DaruffGen.Examples;

/// <summary>A robot that rests and then wanders among four beacons. Its sensors err about as those of the Plaza recordings do.</summary>
internal sealed class RobotSimulation
{
    private const double Duration = 200, Rest = 15, OdometryInterval = 0.1, RangeInterval = 0.23;

    // The side of the field in m, the speed in m/s and the fastest turn in rad/s.
    private const double Field = 70, Cruise = 2.5, SharpestTurn = 0.5;

    private const double RangeScale = 1.07, RangeSigma = 0.55, TurnBias = -0.006;

    // In m/√m and rad/√s.
    private const double Slip = 0.04, Veer = 0.003;

    // A range is logged up to so many seconds after it was made.
    private const double LongestDelay = 0.5;

    private readonly Noise noise;
    private readonly Beacon[] beacons;
    private readonly List<OdometryRow> odometry = [];
    private readonly List<TruePlace> places = [];
    private readonly RangeRow[] ranges;

    public RobotSimulation(Noise noise)
    {
        this.noise = noise;
        beacons = [Place("1", -1, -1), Place("2", 1, -1), Place("3", 1, 1), Place("4", -1, 1)];
        Drive();
        Truth = new TruePath(places);
        ranges = [.. Listen().OrderBy(row => row.Time + (LongestDelay * noise.Uniform()))];
    }

    public TruePath Truth { get; }

    public RobotLog Log => new(beacons, odometry, ranges);

    /// <summary>Writes the four files, as the command reads them.</summary>
    public void Write(OutputFolder output)
    {
        CsvWriter beaconTable = output.Csv("beacons.csv", "beacon", "x", "y");
        Array.ForEach(beacons, beacon => beaconTable.Text(beacon.Name).Row(beacon.X, beacon.Y));

        CsvWriter odometryTable = output.Csv("odometry.csv", "time", "distance", "turn");
        odometry.ForEach(row => odometryTable.Row(row.Time, row.Distance, row.Turn));

        CsvWriter rangeTable = output.Csv("ranges.csv", "time", "beacon", "range");
        Array.ForEach(ranges, row => rangeTable.Numbers(row.Time).Text(row.Beacon.Name).Row(row.Range));

        CsvWriter truthTable = output.Csv("truth.csv", "time", "x", "y");
        places.ForEach(place => truthTable.Row(place.Time, place.X, place.Y));
    }

    private double Coordinate() => Field * (noise.Uniform() - 0.5);

    private double Outward() => Math.Round(Field * double.Lerp(0.2, 0.5, noise.Uniform()));

    private Beacon Place(string name, int east, int north) => new(name, east * Outward(), north * Outward());

    private void Drive()
    {
        const double Arrived = 12;
        double x = Coordinate(), y = Coordinate(), heading = Math.Tau * noise.Uniform();
        (double X, double Y) goal = (Coordinate(), Coordinate());
        places.Add(new TruePlace(0, x, y));
        for (int row = 1; row * OdometryInterval <= Duration; row++)
        {
            double time = Math.Round(row * OdometryInterval, 6);
            if (double.Hypot(goal.X - x, goal.Y - y) < Arrived)
            {
                goal = (Coordinate(), Coordinate());
            }

            double throttle = Math.Clamp(time - Rest, 0, 1);
            double bearing = Math.IEEERemainder(Math.Atan2(goal.Y - y, goal.X - x) - heading, Math.Tau);
            double turn = throttle * Math.Clamp(bearing, -SharpestTurn, SharpestTurn) * OdometryInterval;
            double distance = throttle * Cruise * OdometryInterval;
            x += (distance * Math.Cos(heading + (turn / 2))) + noise.Gaussian(Slip * Math.Sqrt(distance));
            y += (distance * Math.Sin(heading + (turn / 2))) + noise.Gaussian(Slip * Math.Sqrt(distance));
            heading += turn + noise.Gaussian(throttle * Veer * Math.Sqrt(OdometryInterval));

            places.Add(new TruePlace(time, x, y));
            odometry.Add(new OdometryRow(time, distance, turn + (TurnBias * OdometryInterval)));
        }
    }

    private IEnumerable<RangeRow> Listen()
    {
        for (int count = 1; Truth.At(Math.Round(count * RangeInterval, 6)) is { } place; count++)
        {
            Beacon beacon = beacons[count % beacons.Length];
            double distance = double.Hypot(place.X - beacon.X, place.Y - beacon.Y);
            yield return new RangeRow(place.Time, beacon, Math.Abs((RangeScale * distance) + noise.Gaussian(RangeSigma)));
        }
    }
}
