namespace DaruffGen.Examples;

/// <summary>The WGS 84 ellipsoid, and its orientation in EME2000 by the IAU's models of 1976 to 1982.</summary>
internal static class Earth
{
    /// <summary>The equatorial radius in m, the flattening, and the rate of spin in rad/s.</summary>
    public const double Radius = 6378137, Flattening = 1 / 298.257223563, Spin = 7.292115e-5;

    public const double Degree = Math.PI / 180, Arcsecond = Degree / 3600;

    /// <summary>The angle between the equator and the ecliptic at J2000.</summary>
    public const double Obliquity = 84381.448 * Arcsecond;

    // Where the axis of spin met the crust on the day of the epoch (IERS Bulletin B 274).
    private const double PoleX = 0.2213 * Arcsecond, PoleY = 0.2960 * Arcsecond;

    /// <summary>The axes that are fixed in the Earth.</summary>
    public static Axes AxesAt(double time)
    {
        double centuries = Calendar.Centuries(time);
        double obliquity = Obliquity - 46.815 * Arcsecond * centuries;
        (double inLongitude, double inObliquity) = Nutation(centuries);
        Axes ofDate = Precessed(centuries).TurnedAboutX(obliquity).TurnedAboutZ(-inLongitude).TurnedAboutX(-obliquity - inObliquity);

        double days = Calendar.UniversalDays(time);
        double meanSidereal = (280.46061837 + 360.98564736629 * days + 0.000387933 * centuries * centuries) * Degree;
        double sidereal = meanSidereal + inLongitude * Math.Cos(obliquity);
        return ofDate.TurnedAboutZ(sidereal).TurnedAboutY(-PoleX).TurnedAboutX(-PoleY);
    }

    /// <summary>The height over the ellipsoid, to first order in the flattening.</summary>
    public static double Height(Vector3 position, Vector3 pole)
    {
        double distance = position.Length;
        double sinLatitude = position.Dot(pole) / distance;
        return distance - Radius * (1 - Flattening * sinLatitude * sinLatitude);
    }

    private static Axes Precessed(double centuries)
    {
        double zeta = (2306.2181 + 0.30188 * centuries) * centuries * Arcsecond;
        double theta = (2004.3109 - 0.42665 * centuries) * centuries * Arcsecond;
        double z = (2306.2181 + 1.09468 * centuries) * centuries * Arcsecond;
        return Axes.Identity.TurnedAboutZ(-zeta).TurnedAboutY(theta).TurnedAboutZ(-z);
    }

    // The four largest terms. Each of the rest is below 0.15″.
    private static (double InLongitude, double InObliquity) Nutation(double centuries)
    {
        double node = (125.04452 - 1934.136261 * centuries) * Degree;
        double sun = (280.4665 + 36000.7698 * centuries) * Degree;
        double moon = (218.3165 + 481267.8813 * centuries) * Degree;
        double inLongitude = -17.20 * Math.Sin(node) - 1.32 * Math.Sin(2 * sun) - 0.23 * Math.Sin(2 * moon) + 0.21 * Math.Sin(2 * node);
        double inObliquity = 9.20 * Math.Cos(node) + 0.57 * Math.Cos(2 * sun) + 0.10 * Math.Cos(2 * moon) - 0.09 * Math.Cos(2 * node);
        return (inLongitude * Arcsecond, inObliquity * Arcsecond);
    }
}
