namespace DaruffGen.Runtime.Tests.Fitting;

public class NonlinearFitTests
{
    private const double NaN = double.NaN;

    // BoxBOD and MGH10 of NIST's Statistical Reference Datasets, from their far and near starts, with the certified values.
    [Theory]
    [InlineData(1, 1)]
    [InlineData(100, 0.75)]
    public void BoxBodHasItsCertifiedValues(double first, double second)
    {
        var model = new Curves();
        var fit = new BatchFit(model, 0, [first, second, 0]);
        fit.SetPrior([NaN, NaN, 0], new double[9]);
        foreach ((double time, double y) in ((double, double)[])[(1, 109), (2, 149), (3, 149), (5, 191), (7, 213), (10, 224)])
        {
            fit.Add(time, model.SaturationSensor(Covariance.FromSigmas(17.088072423)), [y]);
        }

        FitResult result = Near.Converged(fit);
        Near.Relative(213.80940889, result.State[0], 1e-4);
        Near.Relative(0.54723748542, result.State[1], 1e-4);
        Near.Relative(12.354515176, result.Sigma(0), 1e-4);
        Near.Relative(0.10455993237, result.Sigma(1), 1e-4);
    }

    [Theory]
    [InlineData(2, 400000, 25000)]
    [InlineData(0.02, 4000, 250)]
    public void Mgh10HasItsCertifiedValues(double first, double second, double third)
    {
        FitResult result = Thermistor([first, second, third]).Solve(new FitOptions { MaxIterations = 1000 });
        Assert.True(result.Converged, result.Report);
        Near.Relative(5.6096364710e-3, result.State[0], 1e-5);
        Near.Relative(6181.3463463, result.State[1], 1e-5);
        Near.Relative(345.22363462, result.State[2], 1e-5);
        Near.Relative(23.309021107, result.Sigma(1), 1e-4);
        Near.Relative(13, result.ChiSquare, 1e-6);
    }

    [Fact]
    public void RunningOutOfIterationsIsReported()
    {
        List<int> seen = [];
        var options = new FitOptions { MaxIterations = 2, Progress = (step, _) => seen.Add(step) };
        FitResult result = Thermistor([0.02, 4000, 250]).Solve(options);
        Assert.Equal(FitStatus.IterationLimit, result.Status);
        Assert.StartsWith("Did not converge in 2 iterations", result.Report);
        Assert.Equal([0, 1, 2], seen);
    }

    [Fact]
    public void AStepOutOfTheDomainIsShortenedButAGuessThereThrows()
    {
        BatchFit fit = FirstStateFrom(100, new Curves().RootSensor([1e-4]), 0.1);
        Near.Relative(0.01, Near.Converged(fit).State[0], 1e-6);
        Assert.Contains("Root", Assert.ThrowsAny<ArithmeticException>(() => fit.SolveFrom([-1, 0, 0])).Message);
    }

    [Fact]
    public void AMinimumOnAKinkIsNotCalledConverged() =>
        Assert.Equal(FitStatus.Stalled, FirstStateFrom(3.3, new Curves().KinkSensor([1]), -1).Solve().Status);

    [Fact]
    public void DistancesLeaveTheDirectionOfAnOrbitOpenAndOneAngleClosesIt()
    {
        var model = new Planet();
        var fit = new BatchFit(model, 0, [-1.02, -0.1, 0.1, -1.08]);
        double[] truth = [-1, 0, 0, -1.1];
        for (int time = -6; time <= 6; time++)
        {
            double[] state = [.. truth];
            RungeKutta78.Integrate((double _, ReadOnlySpan<double> x, Span<double> rate) => Planet.Motion(x, rate), state, 0, time);
            fit.Add(time, model.DistanceSensor([1e-8]), [Planet.Distance(state)]);
        }

        FitResult open = fit.Solve();
        Assert.Equal(FitStatus.Unobservable, open.Status);
        IReadOnlyList<double> turn = Assert.Single(open.Unobservable);
        Assert.Equal(-open.State[3] / open.State[0], turn[2] / turn[1], 1e-6);

        fit.Add(0, model.DirectionSensor([1e-8]), [Math.PI]);
        Near.Equal(truth, Near.Converged(fit).State, 1e-7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void QuaternionsStayOnTheirSphereAndAnglesWrap(bool withPrior)
    {
        var model = new Top();
        var fit = new BatchFit(model, 0, [0, 0, 0, -3, 0.25, -2]);
        double[] truth = [0.5, 0.5, 0.5, 0.5, 0.3];
        if (withPrior)
        {
            fit.SetPrior([-1, -1, -1, -1, NaN, NaN], Covariance.FromSigmas(0.01, 0.01, 0.01, 0.01, 0, 0));
        }

        foreach (int time in (int[])[-2, -1, 1, 2])
        {
            (double sin, double cos) = Math.SinCos(0.15 * time);
            double half = time > 0 ? 0.5 : -0.5;
            double[] q = [half * (cos + sin), half * (cos - sin), half * (cos + sin), half * (cos - sin)];
            fit.Add(time, model.AttitudeSensor(Covariance.FromSigmas(0.01, 0.01, 0.01, 0.01)), q);
            fit.Add(time, model.HeadingSensor([0.01]), [time > 0 ? 3 : -3.1]);
        }

        FitResult result = Near.Converged(fit);
        double side = Math.Sign(result.State[0]);
        Near.Equal(truth, [.. result.State[..4].ToArray().Select(entry => side * entry), result.State[4]], 1e-6);
        Assert.Equal((3 - 3.1 + Math.Tau) / 2, result.State[5], 1e-9);

        // Each reading has the σ of a component on each of the three axes of the sphere.
        Assert.Equal(0.75 * 1e-4 / (withPrior ? 5 : 4), result.Covariance[0], 1e-10);
    }

    private static BatchFit FirstStateFrom(double guess, Sensor sensor, double measured)
    {
        var fit = new BatchFit(new Curves(), 0, [guess, 0, 0]);
        fit.SetPrior([NaN, 0, 0], new double[9]);
        fit.Add(0, sensor, [measured]);
        return fit;
    }

    private static BatchFit Thermistor(double[] guess)
    {
        double[] readings = [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872];
        var model = new Curves();
        var fit = new BatchFit(model, 0, guess);
        foreach ((int i, double y) in readings.Index())
        {
            fit.Add(50 + 5 * i, model.ThermistorSensor(Covariance.FromSigmas(2.6009740065)), [y]);
        }

        return fit;
    }
}
