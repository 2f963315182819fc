namespace DaruffGen.Examples;

/// <summary>The particles on their way from a ring to one point: the field as each beacon is first heard, then close-ups.</summary>
internal sealed class CloudAlbum(RobotLog log, TruePath? truth)
{
    private const int WideViews = 3, MostDots = 1000, Strokes = 40, RingPoints = 120;

    // In m.
    private const double CloseUpRadius = 2.5, StrokeLength = 1;

    private static readonly double[] CloseUpTravels = [0, 2, PathScore.SettlingTravel];

    private readonly List<RangeRow> heard = [];
    private readonly List<Panel> panels = [];
    private int closeUps;

    /// <summary>Takes a picture if one is due after this range.</summary>
    public void Look(Localizer localizer, RangeRow row)
    {
        Pose pose = localizer.Present;
        if (closeUps == 0 && heard.Count < WideViews && heard.TrueForAll(earlier => earlier.Beacon != row.Beacon))
        {
            heard.Add(row);
            panels.Add(WideView(pose, Particles(localizer)));
        }
        else if (closeUps < CloseUpTravels.Length && pose.Travel > CloseUpTravels[closeUps] && pose.Spread < Localizer.FoundWithin)
        {
            closeUps++;
            panels.Add(CloseUp(pose, Particles(localizer)));
        }
    }

    public void Save(OutputFolder output)
    {
        if (panels.Count > 0)
        {
            new Figure("cloud", WideViews, panels) { PanelSize = (440, 440) }.Save(output);
        }
    }

    private static double[][] Particles(Localizer localizer)
    {
        var filter = (ParticleFlowFilter)localizer.Filter;
        double[] values = new double[filter.ParticleCount * WheeledRobot.States];
        filter.CopyParticlesTo(values);
        int spacing = (filter.ParticleCount + MostDots - 1) / MostDots;
        return [.. values.Chunk(WheeledRobot.States).Where((_, index) => index % spacing == 0)];
    }

    private static (double X, double Y) Place(double[] particle) => (particle[WheeledRobot.X], particle[WheeledRobot.Y]);

    private static (double X, double Y) Towards((double X, double Y) from, double angle, double length) =>
        (from.X + (length * Math.Cos(angle)), from.Y + (length * Math.Sin(angle)));

    private Panel WideView(Pose pose, double[][] particles)
    {
        string title = heard.Count == 1 ? "1 beacon heard" : $"{heard.Count} beacons heard";
        var panel = new Panel($"{title}, {pose.Time - log.Start:F1} s", "x (m)", "y (m)") { EqualScales = true };
        foreach ((_, Beacon beacon, double range) in heard)
        {
            IEnumerable<double> angles = Enumerable.Range(0, RingPoints + 1).Select(point => Math.Tau * point / RingPoints);
            panel.Add("range as read", Mark.Faint, Ink.Grey, angles.Select(angle => Towards((beacon.X, beacon.Y), angle, range)));
        }

        panel.Dots("particles", Ink.Blue, particles.Select(Place));
        return WithTruth(panel.Add("beacons", Mark.Spots, Ink.Red, log.Beacons.Select(beacon => (beacon.X, beacon.Y))), pose);
    }

    private Panel CloseUp(Pose pose, double[][] particles)
    {
        double radius = Math.Max(CloseUpRadius, 2 * pose.Spread);
        string title = closeUps == 1 && pose.Travel < 1 ? "Setting off" : $"After {pose.Travel:F0} m of travel";
        var panel = new Panel($"{title}, {pose.Time - log.Start:F1} s", "x (m)", "y (m)")
        {
            EqualScales = true,
            XRange = (pose.X - radius, pose.X + radius),
            YRange = (pose.Y - radius, pose.Y + radius),
        };
        foreach (double[] particle in particles.Where((_, index) => index % (particles.Length / Strokes) == 0))
        {
            (double X, double Y) ahead = Towards(Place(particle), particle[WheeledRobot.Heading], StrokeLength);
            panel.Add("headings", Mark.Faint, Ink.Green, [Place(particle), ahead]);
        }

        return WithTruth(panel.Dots("particles", Ink.Blue, particles.Select(Place)), pose);
    }

    private Panel WithTruth(Panel panel, Pose pose) =>
        truth?.At(pose.Time) is { } place ? panel.Add("truth", Mark.Spots, Ink.Black, [(place.X, place.Y)]) : panel;
}
