namespace DaruffGen.Examples;

/// <summary>One of the filters that the gallery compares.</summary>
/// <param name="Name">For tables and pictures.</param>
/// <param name="Ink">Its colour in every picture.</param>
/// <param name="Correction">That of the particle filter; null for the extended Kalman filter.</param>
internal sealed record Method(string Name, Ink Ink, Correction? Correction)
{
    public static Method Ekf { get; } = new("EKF", Ink.Orange, null);

    public static Method Flow { get; } = new("flow", Ink.Purple, DaruffGen.Correction.None);

    public static Method Corrected { get; } = new("corrected", Ink.Blue, DaruffGen.Correction.Automatic);

    public static IReadOnlyList<Method> All { get; } = [Ekf, Flow, Corrected];

    public IFilter Start(IFilterModel model, double[] mean, double[] covariance, int particles, ulong seed)
    {
        if (Correction is not { } correction)
        {
            return new ExtendedKalmanFilter(model, mean, covariance);
        }

        // Runs share the cores, so each filter takes one.
        var options = new FilterOptions { Particles = particles, Seed = seed, Correction = correction, Threads = 1 };
        return new DaruffFilter(model, mean, covariance, options);
    }
}
