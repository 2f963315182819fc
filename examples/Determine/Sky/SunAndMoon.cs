using static DaruffGen.Examples.Earth;

namespace DaruffGen.Examples;

/// <summary>Their positions from the Earth's centre in EME2000, in m, from the leading terms of their series.</summary>
internal static class SunAndMoon
{
    /// <summary>GM in m³/s².</summary>
    public const double SunMu = 1.32712440e20, MoonMu = 4.9028e12;

    public const double AstronomicalUnit = 1.495978707e11;

    public static Vector3 Sun(double time)
    {
        double centuries = Calendar.Centuries(time);
        double anomaly = SunsAnomaly(centuries);
        double longitude = (280.4665 + 36000.7698 * centuries + 1.9146 * Math.Sin(anomaly) + 0.0200 * Math.Sin(2 * anomaly)) * Degree;
        double distance = (1.00014 - 0.01671 * Math.Cos(anomaly) - 0.00014 * Math.Cos(2 * anomaly)) * AstronomicalUnit;
        return FromEcliptic(centuries, longitude, 0, distance);
    }

    public static Vector3 Moon(double time)
    {
        // The anomalies of the Moon and the Sun, the Moon's elongation, and its angle from its node.
        double centuries = Calendar.Centuries(time);
        double l = (134.9634 + 477198.8675 * centuries) * Degree;
        double s = SunsAnomaly(centuries);
        double d = (297.8502 + 445267.1114 * centuries) * Degree;
        double f = (93.2721 + 483202.0175 * centuries) * Degree;

        double longitude = 218.3164 + 481267.8812 * centuries
            + 6.2888 * Math.Sin(l) + 1.2740 * Math.Sin(2 * d - l) + 0.6583 * Math.Sin(2 * d) + 0.2136 * Math.Sin(2 * l)
            - 0.1851 * Math.Sin(s) - 0.1143 * Math.Sin(2 * f) + 0.0588 * Math.Sin(2 * d - 2 * l) + 0.0571 * Math.Sin(2 * d - s - l)
            + 0.0533 * Math.Sin(2 * d + l) + 0.0458 * Math.Sin(2 * d - s);
        double latitude = 5.1281 * Math.Sin(f) + 0.2806 * Math.Sin(l + f) + 0.2777 * Math.Sin(l - f) + 0.1732 * Math.Sin(2 * d - f);
        double kilometres = 385001 - 20905 * Math.Cos(l) - 3699 * Math.Cos(2 * d - l) - 2956 * Math.Cos(2 * d) - 570 * Math.Cos(2 * l);
        return FromEcliptic(centuries, longitude * Degree, latitude * Degree, 1000 * kilometres);
    }

    private static double SunsAnomaly(double centuries) => (357.5291 + 35999.0503 * centuries) * Degree;

    // The longitude is from the equinox of date, which has precessed since J2000.
    private static Vector3 FromEcliptic(double centuries, double longitude, double latitude, double distance)
    {
        Axes ecliptic = Axes.Identity.TurnedAboutX(Obliquity);
        return distance * ecliptic.TurnedAboutZ(longitude - 1.3970 * Degree * centuries).TurnedAboutY(-latitude).X;
    }
}
