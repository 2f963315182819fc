namespace DaruffGen.Examples;

/// <summary>
/// A satellite with a leak, and the stations that track it. The state is its position in m and velocity in m/s in EME2000, its drag
/// coefficient, the leak's acceleration at time 0 and its rate, and for each station the biases of range, azimuth and elevation.
/// </summary>
[FilterModel(States = States, Order = 1)]
internal sealed partial class SatelliteModel(GravityField gravity, Atmosphere atmosphere, Station[] stations)
{
    public const int Velocity = 3, DragCoefficient = 6, Leak = 7, LeakRate = 10, Biases = 13;

    public const int MostStations = 5, States = Biases + 3 * MostStations;

    /// <summary>What the satellite's transponder adds to a range, in m.</summary>
    public const double Transponder = 5969;

    private const double AreaOverMass = 13.12 / 1000, Reflectivity = 2;
    private const double SpeedOfLight = 299792458, SunlightPressure = 4.56e-6;

    /// <summary>The index of the station that measures.</summary>
    public int Observer { get; init; }

    [Dynamics]
    public void Motion(ReadOnlySpan<double> x, Span<double> rate, double time)
    {
        Vector3 r = new(x[0], x[1], x[2]), v = new(x[Velocity], x[Velocity + 1], x[Velocity + 2]);
        Vector3 leak = new(x[Leak], x[Leak + 1], x[Leak + 2]), leakRate = new(x[LeakRate], x[LeakRate + 1], x[LeakRate + 2]);
        Axes earth = Earth.AxesAt(time);
        Vector3 sun = SunAndMoon.Sun(time), moon = SunAndMoon.Moon(time);

        Vector3 acceleration = earth.Outwards(gravity.Acceleration(earth.Inwards(r)))
            + Tide(r, sun, SunAndMoon.SunMu)
            + Tide(r, moon, SunAndMoon.MoonMu)
            + x[DragCoefficient] * Drag(r, v, earth.Z, sun)
            + LightPressure(r, sun)
            + leak + time * leakRate;

        v.CopyTo(rate);
        acceleration.CopyTo(rate[Velocity..]);
    }

    /// <summary>Half the path of a signal that went up to the satellite, and came back at this time.</summary>
    [Measurement]
    public double Range(ReadOnlySpan<double> x, double time)
    {
        Station station = stations[Observer];
        Site site = station.At(time);
        Vector3 r = Vector3.From(x), v = Vector3.From(x[Velocity..]);

        double down = LightTime(r, v, site.Position);
        Vector3 bounce = r - down * v;
        double up = LightTime(site.Position - down * site.Velocity, site.Velocity, bounce);

        double bias = Transponder + station.RangeBias + x[Biases + 3 * Observer];
        return SpeedOfLight * (up + down) / 2 + station.Delay(site.Elevation(bounce)) + bias;
    }

    /// <summary>The azimuth and elevation from which a signal arrives.</summary>
    [Measurement(Outputs = 2, Angles = [0])]
    public void Angles(ReadOnlySpan<double> x, Span<double> y, double time)
    {
        Station station = stations[Observer];
        Site site = station.At(time);
        Vector3 r = Vector3.From(x), v = Vector3.From(x[Velocity..]);

        Vector3 seen = r - LightTime(r, v, site.Position) * v;
        double elevation = site.Elevation(seen);
        y[0] = site.Azimuth(seen) + x[Biases + 3 * Observer + 1];
        y[1] = elevation + station.Refraction(elevation) + x[Biases + 3 * Observer + 2];
    }

    // How long ago a moving source sent what reaches the receiver now.
    private static double LightTime(Vector3 source, Vector3 velocity, Vector3 receiver)
    {
        double delay = 0, before;
        do
        {
            before = delay;
            delay = (source - delay * velocity - receiver).Length / SpeedOfLight;
        }
        while (Math.Abs(delay - before) > 1e-12);

        return delay;
    }

    // A body's pull on the satellite, less its pull on the Earth.
    private static Vector3 Tide(Vector3 r, Vector3 body, double mu) => mu * (InverseSquare(body - r) - InverseSquare(body));

    private static Vector3 InverseSquare(Vector3 offset) => Math.Pow(offset.Dot(offset), -1.5) * offset;

    private static Vector3 LightPressure(Vector3 r, Vector3 sun)
    {
        const double AtUnitDistance = SunlightPressure * SunAndMoon.AstronomicalUnit * SunAndMoon.AstronomicalUnit;
        double sunwards = r.Dot(sun.Unit);
        bool isInShadow = sunwards < 0 && r.Dot(r) - sunwards * sunwards < Earth.Radius * Earth.Radius;
        return isInShadow ? default : Reflectivity * AreaOverMass * AtUnitDistance * InverseSquare(r - sun);
    }

    // For a drag coefficient of 1, in air that turns with the Earth.
    private Vector3 Drag(Vector3 r, Vector3 v, Vector3 pole, Vector3 sun)
    {
        Vector3 wind = Earth.Spin * pole.Cross(r) - v;
        return 0.5 * AreaOverMass * atmosphere.Density(r, pole, sun) * wind.Length * wind;
    }
}
