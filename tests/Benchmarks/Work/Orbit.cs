namespace DaruffGen.Benchmarks;

/// <summary>The orbit filter with fixed steps, exactly as peers/dace_orbit.cpp runs it.</summary>
internal static class Orbit
{
    private const double Interval = 600;

    private static readonly FilterOptions Options = FilterOptions.Paper with { Particles = 2500, Threads = 1, PropagationStep = 10, CombineMaps = false };
    private static readonly double[] Prior = Covariance.FromSigmas(50, 50, 50, 0.05, 0.05, 0.05);
    private static readonly OrbitModel Model = new() { Station = (0.7, 0) };
    private static readonly double[] Start = [7378e3, 0, 0, 0, 3675, 6366];
    private static readonly double[] Sigmas = [10, 2e-4, 2e-4];

    public static Tracking Tracking()
    {
        (double[] truth, Noise noise) = ([.. Start], new Noise(1, 0));
        return new(() => new DaruffFilter(Model, Start, Prior, Options), Radar(), [.. Enumerable.Range(1, 20).Select(step =>
        {
            double[] reading = new double[3];
            RungeKutta4.Integrate((_, x, rate) => OrbitModel.Motion(x, rate), truth, 0, Interval, 10);
            Model.Radar(truth, reading, step * Interval);
            noise.Perturb(reading, Sigmas);
            return (step * Interval, reading);
        })]);
    }

    /// <summary>A third-order coefficient of each map, which shows that both sides do the same work.</summary>
    public static double[] Checks()
    {
        double[] reading = new double[3];
        Model.Radar(Start, reading, 0);
        reading[0] += 30;
        return
        [
            FilterMaps.Transition(Model, Start, 0, Interval, Options).Coefficient(0, 3, 0, 0, 0, 0, 0),
            FilterMaps.Flow(Radar(), Start, Prior, reading, 0, Options).Coefficient(0, 3, 0, 0, 0, 0, 0),
        ];
    }

    private static Sensor Radar() => Model.RadarSensor(Covariance.FromSigmas(Sigmas));
}
