namespace DaruffGen.Examples;

/// <summary>
/// What the filters need to find the orbit: its six states about an oblate Earth, and plain geometry. The other forces count as
/// process noise, and the biases and the light time as noise of the sensors.
/// </summary>
[FilterModel(States = States, Order = 2)]
internal sealed partial class CoarseModel(Station station)
{
    public const int States = 6;

    /// <summary>In m and rad.</summary>
    public const double RangeSigma = 500, AngleSigma = 0.15 * Earth.Degree;

    // In m²/s³: accelerations of 3e-5 m/s² that last for about three hours.
    private const double Unmodelled = 1e-5;

    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate) => OrbitModel.Motion(x, rate);

    [ProcessNoise]
    public static void OtherForces(ReadOnlySpan<double> x, Span<double> density)
    {
        for (int velocity = 3; velocity < States; velocity++)
        {
            density[velocity * (States + 1)] = Unmodelled;
        }
    }

    [Measurement]
    public double Range(ReadOnlySpan<double> x, double time) =>
        (Vector3.From(x) - station.At(time).Position).Length + SatelliteModel.Transponder + station.RangeBias;

    [Measurement(Outputs = 2, Angles = [0])]
    public void Angles(ReadOnlySpan<double> x, Span<double> y, double time)
    {
        Site site = station.At(time);
        y[0] = site.Azimuth(Vector3.From(x));
        y[1] = site.Elevation(Vector3.From(x));
    }
}
