using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.History;

public class SmoothingTests
{
    private static readonly FilterOptions Options = new() { Particles = 2000, History = double.PositiveInfinity };

    // The position is a Gaussian process whose covariance is known, so the readings are conditioned on one by one.
    [Theory]
    [InlineData("ekf", 0.3, 1e-9)]
    [InlineData("ekf", 0, 1e-9)]
    [InlineData("ukf", 0.3, 1e-9)]
    [InlineData("random", 0.3, 1e-4)]
    [InlineData("random par", 0, 1e-4)]
    public void ALinearModelIsSmoothedExactly(string kind, double density, double tolerance)
    {
        double[] read = [0, 1, 1.5, 4, 4, 7], values = [0.3, 1.1, 2.4, 7.7, 8.1, 20], asked = [0, 0.4, 1.5, 3, 6.9, 7, 7.5, 8];
        var cart = new Cart { Density = density, Push = { [0] = 0.5 } };
        IFilter filter = Kit.Make(kind, cart, [0, 1], [4, 0, 0, 1], Options with { Particles = 100 });
        foreach ((double time, double value) in read.Zip(values))
        {
            filter.Step(time, cart.PlaceSensor([0.2]), [value]);
        }

        filter.Predict(8);
        cart.Push[0] = cart.Density = 99;
        SmoothedTrajectory smoothed = filter.Smooth();

        double[] times = [.. read, .. asked], mean = [.. times.Select(t => t + (0.25 * t * t))];
        double Joint(double s, double t) => 4 + (s * t) + (density * s * s * ((3 * t) - s) / 6);
        double[][] covariance = [.. times.Select(s => times.Select(t => Joint(Math.Min(s, t), Math.Max(s, t))).ToArray())];
        for (int k = 0; k < read.Length; k++)
        {
            double[] row = covariance[k], gain = [.. row.Select(entry => entry / (row[k] + 0.2))];
            double surprise = values[k] - mean[k];
            mean = [.. mean.Zip(gain, (value, share) => value + (share * surprise))];
            covariance = [.. covariance.Zip(gain, (own, share) => own.Zip(row, (a, b) => a - (share * b)).ToArray())];
        }

        for (int i = read.Length; i < times.Length; i++)
        {
            Kit.Near([mean[i], covariance[i][i]], [smoothed.MeanAt(times[i])[0], smoothed.CovarianceAt(times[i])[0]], tolerance);
        }

        Assert.Equal([0, 1, 1.5, 4, 7, 8], smoothed.Times);
        Assert.Throws<ArgumentOutOfRangeException>(() => smoothed.MeanAt(8.1));
    }

    [Theory]
    [InlineData(0.003)]
    [InlineData(0.1)]
    public void LaterReadingsResolveAnAmbiguousStart(double density)
    {
        var model = new Drifting { Density = density };
        static double Seen(int k) => Math.Pow(2 + (0.25 * k), 2) + (0.3 * Math.Sin(5 * k));
        var filter = new DaruffFilter(model, [0], [9], Options);
        for (int k = 0; k <= 12; k++)
        {
            filter.Step(k, model.SquareSensor([0.25]), [Seen(k)]);
        }

        (double Mean, double Sigma)[] right = new GridSmoother(6.5, 400).Run(
            12, x => GridSmoother.Bell(x, 9), (_, x, next) => GridSmoother.Bell(next - x - 0.25, density), (k, x) => GridSmoother.Bell(Seen(k) - (x * x), 0.25));
        Agree(right, filter.Smooth(), 0.15);
    }

    [Fact]
    public void SignsThatStayOpenKeepTheirWeights()
    {
        double[] seen = [double.NaN, 3.1, 0.4, 0.6, 0.3, 0.9, 2.0, 0.5, 1.1];
        var model = new Swelling();
        var filter = new DaruffFilter(model, [0], [5], Options with { Particles = 4000 });
        for (int k = 1; k < seen.Length; k++)
        {
            filter.Step(k, model.SizeSensor([1]), [seen[k]]);
        }

        (double Mean, double Sigma)[] right = new GridSmoother(30, 400).Run(
            seen.Length - 1,
            x => GridSmoother.Bell(x, 5),
            (k, x, next) => GridSmoother.Bell(next - Swelling.Next(x, k), 10),
            (k, x) => k == 0 ? 1 : GridSmoother.Bell(seen[k] - (x * x / 20), 1));
        SmoothedTrajectory smoothed = filter.Smooth();
        Agree(right, smoothed, 0.2);
        Assert.Equal(smoothed.MeanAt(2), smoothed.MeanAt(2.7));
    }

    // A Kalman smoother that is told the start is the reference, since the readings leave no doubt of it.
    [Fact]
    public void ALostRobotIsTracedBackToItsStart()
    {
        var robot = new Robot { Speed = 1, Turn = 0.05 };
        double[] Truth(double t) => [5 + (20 * (Math.Sin(2.8 + (0.05 * t)) - Math.Sin(2.8))), -3 - (20 * (Math.Cos(2.8 + (0.05 * t)) - Math.Cos(2.8)))];
        var lost = new DaruffFilter(robot, [0, 0, 0], Covariance.FromSigmas(20, 20, 3), Options);
        var told = new ExtendedKalmanFilter(robot, [5, -3, 2.8], Covariance.FromSigmas(3, 3, 0.5), Options);
        for (int k = 0; k <= 60; k++)
        {
            robot.Beacon = (30 * Math.Cos(2.1 * k), 30 * Math.Sin(2.1 * k));
            double[] range = [double.Hypot(Truth(k / 2.0)[0] - robot.Beacon.X, Truth(k / 2.0)[1] - robot.Beacon.Y)];
            lost.Step(k / 2.0, robot.RangeSensor([0.25]), range);
            told.Step(k / 2.0, robot.RangeSensor([0.25]), range);
        }

        SmoothedTrajectory found = lost.Smooth(), right = told.Smooth();
        foreach (double time in (double[])[0, 0.7, 3, 20])
        {
            for (int i = 0; i < 3; i++)
            {
                double sigma = right.SigmaAt(time, i);
                Kit.Near([0, 1], [DaMath.WrapAngle(found.MeanAt(time)[i] - right.MeanAt(time)[i]) / sigma, found.SigmaAt(time, i) / sigma], 0.15);
            }
        }
    }

    // The first ranges of a slow robot throw a linear filter's heading by more than half a turn, one way or the other.
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AHeadingThatIsFoundLateDoesNotTearThePath(int side)
    {
        var robot = new Robot { Speed = 1 };
        var lost = new DaruffFilter(robot, [0, 0, 0], Covariance.FromSigmas(0.05, 0.05, 3), Options);
        var told = new ExtendedKalmanFilter(robot, [0, 0, 2], Covariance.FromSigmas(0.05, 0.05, 0.1), Options);
        for (int k = 0; k <= 80; k++)
        {
            double time = k < 20 ? 0.2 : 0.2 * (k - 18), aside = k < 20 ? 0.9 * side : 0;
            (double X, double Y) seen = ((time * Math.Cos(2)) - (aside * Math.Sin(2)), (time * Math.Sin(2)) + (aside * Math.Cos(2)));
            robot.Beacon = (300 * Math.Cos(2.1 * k), 300 * Math.Sin(2.1 * k));
            double[] range = [double.Hypot(seen.X - robot.Beacon.X, seen.Y - robot.Beacon.Y)];
            lost.Step(time, robot.RangeSensor([0.25]), range);
            told.Step(time, robot.RangeSensor([0.25]), range);
        }

        SmoothedTrajectory found = lost.Smooth(), right = told.Smooth();
        foreach (double time in (double[])[0, 0.2, 0.3, 1])
        {
            Kit.Near(right.MeanAt(time), found.MeanAt(time), 0.02);
        }
    }

    // In its angle the spin is a cart, and linear.
    [Theory]
    [InlineData("ekf")]
    [InlineData("ukf")]
    public void AQuaternionIsSmoothedAsItsAngleIs(string kind)
    {
        var spin = new Spinning();
        var cart = new Cart { Density = 0.02 * 0.02 };
        IFilter attitude = Kit.Make(kind, spin, [1, 0, 0, 0, 1], Covariance.FromSigmas(0, 0.02, 0.02, 0.02, 0.03), Options);
        IFilter angle = Kit.Make("ekf", cart, [0, 1], Covariance.FromSigmas(0.04, 0.03), Options);
        for (int time = 2; time <= 40; time += 2)
        {
            double seen = time + (0.08 * Math.Sin(time * time));
            attitude.Step(time, spin.StarSensor(Covariance.FromSigmas(0.005, 0.005, 0.005, 0.005)), [Math.Cos(seen / 2), 0, 0, Math.Sin(seen / 2)]);
            angle.Step(time, cart.PlaceSensor([1e-4]), [seen]);
        }

        SmoothedTrajectory found = attitude.Smooth(), right = angle.Smooth();
        for (int time = 0; time <= 40; time++)
        {
            double[] q = found.MeanAt(time);
            Assert.Equal(0, DaMath.WrapAngle((2 * Math.Atan2(q[3], q[0])) - right.MeanAt(time)[0]) / right.SigmaAt(time, 0), 0.25);
        }
    }

    // The filter believed it at first, so it had no particles where the state turns out to have been.
    [Fact]
    public void AnOutlierAtTheStartIsSeenThrough()
    {
        var model = new Walking();
        Sensor sensor = model.PlaceSensor([0.01]);
        sensor.DegreesOfFreedom = 4;
        static double Seen(int k) => k == 1 ? 2 : 0;
        var filter = new DaruffFilter(model, [0], [1], Options);
        for (int k = 1; k <= 10; k++)
        {
            filter.Step(k, sensor, [Seen(k)]);
        }

        (double Mean, double Sigma)[] right = new GridSmoother(3, 300).Run(
            10,
            x => GridSmoother.Bell(x, 1),
            (_, x, next) => GridSmoother.Bell(next - x, 0.01),
            (k, x) => k == 0 ? 1 : Math.Pow(1 + (Math.Pow(Seen(k) - x, 2) / 0.04), -2.5));
        Agree(right, filter.Smooth(), 0.25);
    }

    [Fact]
    public void AWidePriorAndAStateThatHasDecayedDoNoHarm()
    {
        var cart = new Cart { Density = 0 };
        var wide = new ExtendedKalmanFilter(cart, [0, 0], Covariance.FromSigmas(1e9, 1e9), Options);
        wide.Step(1, cart.PlaceSensor([1]), [3]);
        wide.Step(2, cart.PlaceSensor([1]), [5]);
        Kit.Near([1, 2, 5, -3, -3, 2], [.. wide.Smooth().MeanAt(0), .. wide.Smooth().CovarianceAt(0)], 1e-5);

        var level = new Captured { Inflow = () => 1 };
        var decayed = new ExtendedKalmanFilter(level, [0], [1], Options);
        decayed.Step(60, level.LevelSensor([1]), [4]);
        Kit.Near([0, 1], [decayed.Smooth().MeanAt(0)[0], decayed.Smooth().SigmaAt(0, 0)], 1e-6);
    }

    [Fact]
    public void WithoutAHistoryThereIsNothingToSmooth() =>
        Assert.Contains("History", Assert.Throws<InvalidOperationException>(new ExtendedKalmanFilter(new Cart(), [0, 0], [1, 0, 0, 1]).Smooth).Message);

    private static void Agree((double Mean, double Sigma)[] right, SmoothedTrajectory smoothed, double tolerance)
    {
        double[] errors = [.. right.Select((moments, k) => (smoothed.MeanAt(k)[0] - moments.Mean) / moments.Sigma)];
        double[] widths = [.. right.Select((moments, k) => (smoothed.SigmaAt(k, 0) / moments.Sigma) - 1)];
        Kit.Near(new double[2 * right.Length], [.. errors, .. widths], tolerance);
    }
}
