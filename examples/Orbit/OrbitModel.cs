namespace DaruffGen.Examples;

/// <summary>A satellite of an oblate Earth. The state is its inertial position in m and velocity in m/s.</summary>
[FilterModel(States = States, Order = 3)]
internal sealed partial class OrbitModel
{
    public const int States = 6;

    /// <summary>The Earth's GM in m³/s², equatorial radius in m, second zonal harmonic and rate of spin in rad/s.</summary>
    public const double Mu = 3.986004418e14, Radius = 6378137, J2 = 1.08262668e-3, Spin = 7.292115e-5;

    /// <summary>The station's latitude, and its longitude from the x axis at time 0, in rad.</summary>
    public (double Latitude, double Longitude) Station { get; set; }

    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate)
    {
        Vector3 r = Vector3.From(x);
        double inverseSquare = 1 / r.Dot(r), central = -Mu * Math.Pow(r.Dot(r), -1.5);
        double oblate = 1.5 * J2 * Radius * Radius * inverseSquare, polar = 5 * r.Z * r.Z * inverseSquare;

        Vector3.From(x[3..]).CopyTo(rate);
        (central * ((1 + oblate * (1 - polar)) * r + new Vector3(0, 0, 2 * oblate * r.Z))).CopyTo(rate[3..]);
    }

    /// <summary>Range, right ascension and declination from the station.</summary>
    [Measurement(Outputs = 3, Angles = [1])]
    public void Radar(ReadOnlySpan<double> x, Span<double> y, double time)
    {
        Vector3 sight = Vector3.From(x) - StationAt(time);
        y[0] = sight.Length;
        y[1] = Math.Atan2(sight.Y, sight.X);
        y[2] = Math.Asin(sight.Z / sight.Length);
    }

    public Vector3 StationAt(double time)
    {
        (double latitude, double angle) = (Station.Latitude, Station.Longitude + Spin * time);
        return Radius * new Vector3(Math.Cos(latitude) * Math.Cos(angle), Math.Cos(latitude) * Math.Sin(angle), Math.Sin(latitude));
    }
}
