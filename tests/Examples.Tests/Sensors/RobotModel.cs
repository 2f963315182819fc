namespace DaruffGen.Examples.Tests;

/// <summary>A wheeled robot that ranges to beacons. The state is x, y, the heading, the ranges' scale and the turn rate's bias.</summary>
[FilterModel(States = States, Order = 2, Angles = [Heading])]
internal sealed partial class RobotModel
{
    private const int States = 5;
    private const int X = 0, Y = 1, Heading = 2, Scale = 3, Bias = 4;

    /// <summary>What the wheels counted in this step, in m and rad.</summary>
    public (double Distance, double Turn) Odometry { get; set; }

    public (double X, double Y) Beacon { get; set; }

    [Dynamics(Discrete = true)]
    public void Drive(ReadOnlySpan<double> x, Span<double> next, double step)
    {
        double turn = Odometry.Turn + x[Bias] * step;
        double course = x[Heading] + turn / 2;
        x.CopyTo(next);
        next[X] += Odometry.Distance * Math.Cos(course);
        next[Y] += Odometry.Distance * Math.Sin(course);
        next[Heading] += turn;
    }

    [ProcessNoise]
    public void Slip(ReadOnlySpan<double> x, Span<double> covariance, double step)
    {
        double position = 1e-3 * Math.Abs(Odometry.Distance) + 1e-5 * step;
        covariance[X * States + X] = position;
        covariance[Y * States + Y] = position;
        covariance[Heading * States + Heading] = 1e-4 * Math.Abs(Odometry.Turn) + 2e-5 * step;
        covariance[Bias * States + Bias] = 1e-9 * step;
    }

    [Measurement]
    public double Range(ReadOnlySpan<double> x) => x[Scale] * double.Hypot(x[X] - Beacon.X, x[Y] - Beacon.Y);
}
