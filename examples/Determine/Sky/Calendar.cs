namespace DaruffGen.Examples;

/// <summary>Times are seconds from the epoch of W3B's tracking, 2010-11-02T02:56:15.690 UTC.</summary>
internal static class Calendar
{
    private const double Day = 86400, Century = 36525 * Day;

    // From noon on 2000-01-01, without leap seconds.
    private const double Epoch = 3957.5 * Day + 2 * 3600 + 56 * 60 + 15.690;

    // TT − UTC and UT1 − UTC on that day, in s (IERS Bulletin B 274).
    private const double TerrestrialLead = 34 + 32.184, UniversalLead = -0.0935;

    /// <summary>Julian centuries of TT from J2000, by which the Sun, the Moon and the equinox move.</summary>
    public static double Centuries(double time) => (Epoch + TerrestrialLead + time) / Century;

    /// <summary>Days of UT1 from J2000, by which the Earth turns.</summary>
    public static double UniversalDays(double time) => (Epoch + UniversalLead + time) / Day;
}
