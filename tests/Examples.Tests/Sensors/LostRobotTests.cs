using System.Globalization;

namespace DaruffGen.Examples.Tests;

/// <summary>Plaza 2, by J. Djugash, B. Hamner and S. Roth: a real robot with wheel odometry and radio ranges to four beacons.</summary>
public sealed class LostRobotTests
{
    private const int Starts = 20;
    private const double StartError = 30;
    private const double RangeSigma = 0.6;

    // Rows of odometry, ten to a second. The later half is scored.
    private const int Rows = 1200;

    [DataFact]
    public void FromThirtyMetresOffAndAnyHeadingTheRobotIsFound()
    {
        var recording = new Recording(Read("odometry"), Read("ranges"), Read("beacons"), Read("truth"));
        double[] errors = [.. Enumerable.Range(0, Starts).AsParallel().Select(start => Rmse(recording, new Noise(1, start)))];

        Assert.All(errors, error => Assert.InRange(error, 0, 0.6));
    }

    private static double Rmse(Recording recording, Noise noise)
    {
        var model = new RobotModel();
        DaruffFilter filter = StartLost(model, recording.Truth[0], noise);
        Sensor radio = model.RangeSensor([RangeSigma * RangeSigma]);
        var ranges = new Queue<Row>(recording.Ranges.OrderBy(range => range["time"]));
        List<double> distances = [];
        foreach ((Row odometry, Row truth) in recording.Odometry.Zip(recording.Truth.Skip(1)).Take(Rows))
        {
            model.Odometry = (odometry["distance"], odometry["turn"]);
            filter.Predict(odometry["time"]);
            while (ranges.Peek()["time"] <= filter.Time)
            {
                Row range = ranges.Dequeue();
                Row beacon = recording.Beacons.Single(row => row["beacon"] == range["beacon"]);
                model.Beacon = (beacon["x"], beacon["y"]);
                filter.Update(radio, [range["range"]]);
            }

            distances.Add(double.Hypot(filter.Mean[0] - truth["x"], filter.Mean[1] - truth["y"]));
        }

        return Math.Sqrt(distances.Skip(Rows / 2).Average(distance => distance * distance));
    }

    private static DaruffFilter StartLost(RobotModel model, Row truth, Noise noise)
    {
        (double north, double east) = Math.SinCos(Math.Tau * noise.Uniform());
        double heading = Math.Tau * noise.Uniform();
        double[] mean = [truth["x"] + StartError * east, truth["y"] + StartError * north, heading, 1, 0];
        double[] covariance = Covariance.FromSigmas(StartError, StartError, Math.PI, 0.1, 0.01);
        var options = new FilterOptions { Seed = noise.NextSeed(), StartTime = truth["time"], Threads = 1 };
        return new DaruffFilter(model, mean, covariance, options);
    }

    private static Row[] Read(string name)
    {
        string[][] lines = [.. File.ReadLines(Repository.Data($"plaza-{name}.csv")).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => new Row(lines[0], cells))];
    }

    private sealed record Recording(Row[] Odometry, Row[] Ranges, Row[] Beacons, Row[] Truth);

    private sealed record Row(string[] Columns, string[] Cells)
    {
        public double this[string column] => double.Parse(Cells[Array.IndexOf(Columns, column)], CultureInfo.InvariantCulture);
    }
}
