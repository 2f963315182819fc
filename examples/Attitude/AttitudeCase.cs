namespace DaruffGen.Examples;

/// <summary>A measurement, with the true state if it was simulated.</summary>
internal sealed record AttitudeSample(double Time, double[] Measurement, double[]? Truth);

/// <summary>Consecutive states that share a unit.</summary>
internal sealed record StateGroup(string Symbol, string Title, string Unit, int First, int Count)
{
    public IEnumerable<int> States => Enumerable.Range(First, Count);

    public double SquaredNorm(double[] state) => States.Sum(i => state[i] * state[i]);
}

/// <summary>The paper's CubeSat scenario: its start, its sensors' noise and our prior.</summary>
internal static class AttitudeCase
{
    public const int States = 10;
    public const int Steps = 60;
    public const double Interval = 2;
    public const int PaperParticles = 250 * States;

    private const double Degree = Math.PI / 180;
    private const double StarSigma = 0.01;
    private const double GyroSigma = 0.2 * Degree;

    public static readonly string[] StateNames = ["qi", "qj", "qk", "qs", "wx", "wy", "wz", "bx", "by", "bz"];
    public static readonly string[] SensorNames = ["star1_x", "star1_y", "star1_z", "star2_x", "star2_y", "star2_z", "gyro_x", "gyro_y", "gyro_z"];
    public static readonly StateGroup[] Groups = [new("q", "Quaternion", "unitless", 0, 4), new("w", "Angular velocity", "rad/s", 4, 3), new("b", "Gyro bias", "rad/s", 7, 3)];

    private static readonly double Spin = 10 * Degree / Math.Sqrt(14);
    private static readonly double[] InitialState = [0.5, 0.5, 0.5, 0.5, Spin, 2 * Spin, 3 * Spin, 0, 0, 0];
    private static readonly double[] Sigmas = [0.05, 0.05, 0.05, 0.05, Degree, Degree, Degree, Degree / 2, Degree / 2, Degree / 2];
    private static readonly double[] SensorSigmas = [StarSigma, StarSigma, StarSigma, StarSigma, StarSigma, StarSigma, GyroSigma, GyroSigma, GyroSigma];

    public static ReadOnlySpan<double> Start => InitialState;

    public static double TimeOf(int step) => (step + 1) * Interval;

    public static double[] PriorSigmas(double scale) => [.. Sigmas.Select(sigma => sigma * scale)];

    public static Sensor SensorOf(AttitudeModel model) => model.SensorsSensor(Covariance.FromSigmas(SensorSigmas));

    /// <summary>The truth always leaves from the paper's initial state; the filter's belief is off by one draw from the prior.</summary>
    public static double[] Guess(Noise noise, double priorScale)
    {
        double[] guess = [.. InitialState];
        noise.Perturb(guess, PriorSigmas(priorScale));
        return guess;
    }

    /// <summary>Two minutes of measurements, which are exact if <paramref name="noise"/> is null.</summary>
    public static IEnumerable<AttitudeSample> Simulate(Noise? noise)
    {
        var model = new AttitudeModel();
        double[] state = [.. InitialState];
        for (int step = 0; step < Steps; step++)
        {
            RungeKutta78.Integrate((_, x, rate) => model.Motion(x, rate), state, TimeOf(step - 1), TimeOf(step));
            double[] measurement = new double[SensorSigmas.Length];
            model.Sensors(state, measurement);
            noise?.Perturb(measurement, SensorSigmas);
            yield return new AttitudeSample(TimeOf(step), measurement, [.. state]);
        }
    }

    /// <summary>The Cramér-Rao bound on the variance of each state after each measurement.</summary>
    /// <remarks>Started on the truth and fed exact measurements, an EKF stays on the truth, and its covariance recursion is the bound's.</remarks>
    public static double[][] CramerRaoVariances(double priorScale)
    {
        var model = new AttitudeModel();
        Sensor sensor = SensorOf(model);
        var filter = new ExtendedKalmanFilter(model, Start, Covariance.FromSigmas(PriorSigmas(priorScale)), FilterOptions.Default);
        return [.. Simulate(null).Select(sample =>
        {
            filter.Step(sample.Time, sensor, sample.Measurement);
            return Enumerable.Range(0, States).Select(i => filter.Sigma(i) * filter.Sigma(i)).ToArray();
        })];
    }
}
