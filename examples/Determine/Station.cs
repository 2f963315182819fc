using static DaruffGen.Examples.Earth;

namespace DaruffGen.Examples;

/// <summary>A tracking station, and what the air above it does to a signal.</summary>
/// <param name="Name">As the plots show it.</param>
/// <param name="Latitude">Geodetic, in rad.</param>
/// <param name="Longitude">Eastwards, in rad.</param>
/// <param name="Altitude">Over the ellipsoid, in m.</param>
/// <param name="RangeBias">As far as it is known beforehand, in m.</param>
internal sealed record Station(string Name, double Latitude, double Longitude, double Altitude, double RangeBias)
{
    /// <summary>Where it is in EME2000.</summary>
    public Site At(double time)
    {
        const double EccentricitySquared = Flattening * (2 - Flattening);
        Axes earth = AxesAt(time);
        Axes horizon = earth.TurnedAboutZ(Longitude + Math.PI / 2).TurnedAboutX(Math.PI / 2 - Latitude);

        // The vertical meets the Earth's axis off its centre, at this distance below the ellipsoid.
        double sin = Math.Sin(Latitude);
        double normal = Radius / Math.Sqrt(1 - EccentricitySquared * sin * sin);
        Vector3 position = (normal + Altitude) * horizon.Z - EccentricitySquared * normal * sin * earth.Z;
        return new Site(position, Spin * earth.Z.Cross(position), horizon);
    }

    /// <summary>How much higher a radio source seems than it is, by the formula of ITU-R P.834.</summary>
    public double Refraction(double elevation)
    {
        double e = Math.Max(elevation / Degree, 0), h = Altitude / 1000;
        double atSeaLevel = 1.728 + 0.5411 * e + 0.03723 * e * e;
        return Degree / (atSeaLevel + h * (0.1815 + 0.06272 * e + 0.01138 * e * e) + h * h * (0.01727 + 0.008288 * e));
    }

    /// <summary>The troposphere's delay in m: that of standard air overhead, with Black and Eisner's mapping.</summary>
    public double Delay(double elevation)
    {
        double overhead = 2.31 * Math.Exp(-Altitude / 8400) + 0.10 * Math.Exp(-Altitude / 2000);
        double sin = Math.Sin(elevation);
        return overhead * 1.001 / Math.Sqrt(0.002001 + sin * sin);
    }
}

/// <summary>A station at one moment. Its horizon's axes point east, north and up.</summary>
internal readonly record struct Site(Vector3 Position, Vector3 Velocity, Axes Horizon)
{
    public double Azimuth(Vector3 target) => Math.Atan2(Horizon.X.Dot(target - Position), Horizon.Y.Dot(target - Position));

    public double Elevation(Vector3 target) => Math.Asin(Horizon.Z.Dot((target - Position).Unit));
}
