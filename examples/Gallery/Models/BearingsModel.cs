namespace DaruffGen.Examples;

/// <summary>
/// A target of nearly constant velocity, whose range shows only once its observer has turned. The state is east and north in km,
/// then their rates in km a minute.
/// </summary>
[FilterModel(States = 4, Order = 2)]
internal sealed partial class BearingsModel : IMovingModel
{
    private const double NoiseDensity = 1e-6;
    private const double ObserverSpeed = 0.15;
    private const double FirstCourse = 2.44;
    private const double SecondCourse = 0.35;
    private const int TurnStep = 14;

    public (double East, double North) Observer { get; set; }

    [Dynamics]
    public static void Motion(ReadOnlySpan<double> x, Span<double> rate)
    {
        rate[0] = x[2];
        rate[1] = x[3];
    }

    [ProcessNoise]
    public static void Acceleration(ReadOnlySpan<double> x, Span<double> density) => density[10] = density[15] = NoiseDensity;

    /// <summary>The bearing, clockwise from north.</summary>
    [Measurement(Angles = [0])]
    public double Measure(ReadOnlySpan<double> x) => Math.Atan2(x[0] - Observer.East, x[1] - Observer.North);

    public double Residual(double reading, ReadOnlySpan<double> x)
    {
        double difference = reading - Measure(x);
        return difference - Math.Tau * Math.Round(difference / Math.Tau);
    }

    public void Aim(int step)
    {
        double firstLeg = ObserverSpeed * Math.Min(step, TurnStep);
        double secondLeg = ObserverSpeed * Math.Max(step - TurnStep, 0);
        double east = firstLeg * Math.Sin(FirstCourse) + secondLeg * Math.Sin(SecondCourse);
        double north = firstLeg * Math.Cos(FirstCourse) + secondLeg * Math.Cos(SecondCourse);
        Observer = (east, north);
    }

    // Over a minute, white acceleration gives position and velocity the covariance [[1/3, 1/2], [1/2, 1]] times its density.
    public void Simulate(Span<double> x, int step, Noise noise)
    {
        for (int axis = 0; axis < 2; axis++)
        {
            double kick = noise.Gaussian(Math.Sqrt(NoiseDensity));
            double wander = noise.Gaussian(Math.Sqrt(NoiseDensity / 12));
            x[axis] += x[axis + 2] + kick / 2 + wander;
            x[axis + 2] += kick;
        }
    }
}
