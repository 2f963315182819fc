namespace DaruffGen.Runtime.Tests.Fitting;

public class LinearFitTests
{
    private const double NaN = double.NaN;

    private static readonly double[] Abscissas = [-2, -1, 0, 1, 2], Ordinates = [1.1, 1.9, 3.2, 3.8, 5.3];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e9, 1e-9)]
    public void AParabolaHasTheSolutionOfTheNormalEquationsInAnyUnits(double first, double last)
    {
        var model = new Regression();
        Sensor sensor = model.SumSensor([0.25]);
        var fit = new BatchFit(model, 0, [0, 0, 0]);
        foreach ((double t, double y) in Abscissas.Zip(Ordinates))
        {
            model.Row = (1 / first, t, t * t / last);
            fit.Add(0, sensor, [y]);
        }

        // AᵀA is [5 0 10; 0 10 0; 10 0 34], and Aᵀy is (15.3, 10.3, 31.3).
        FitResult result = Near.Converged(fit);
        Near.Relative(first * (34 * 15.3 - 10 * 31.3) / 70, result.State[0], 1e-12);
        Near.Relative(1.03, result.State[1], 1e-12);
        Near.Relative(last * (5 * 31.3 - 10 * 15.3) / 70, result.State[2], 1e-12);
        Near.Relative(first * Math.Sqrt(0.25 * 34 / 70), result.Sigma(0), 1e-12);
        Near.Relative(first * last * -0.25 * 10 / 70, result.Covariance[2], 1e-12);
        Assert.Equal(3.2 - 2.96, result.Residuals[2].Values[0], 1e-12);
        Assert.Equal(result.Residuals.Sum(residual => residual.ChiSquare), result.ChiSquare, 1e-12);
        Assert.Equal((2, 1), (result.DegreesOfFreedom, result.Iterations));
    }

    [Theory]
    [InlineData(4, 1, 0, 2, 0.5, 3)]
    [InlineData(4, 0, 1, 0, 0, 3)]
    [InlineData(1, 2, 0, 4, 0, 1)]
    [InlineData(0, 0, 0, 0, 0, 0)]
    public void APriorCorrelatedNoiseAndMissingValuesGiveWhatAKalmanFilterDoes(double a, double b, double c, double d, double e, double f)
    {
        var model = new Regression();
        Sensor sensor = model.AllSensor([1, 0.6, 0.2, 0.6, 2, -0.5, 0.2, -0.5, 1]);
        double[] mean = [1, 2, 3], covariance = [a, b, c, b, d, e, c, e, f];
        var filter = new ExtendedKalmanFilter(model, mean, covariance);
        var fit = new BatchFit(model, 0, [50, -50, 9]);
        fit.SetPrior(mean, covariance);
        double nis = 0;
        foreach (double[] y in (double[][])[[2, 1, 4], [NaN, 3, 2], [NaN, NaN, NaN], [0, NaN, 5]])
        {
            nis += filter.Update(sensor, y) is { Components: > 0 } update ? update.Nis : 0;
            fit.Add(0, sensor, y);
            sensor.SetNoise([.. sensor.Noise.ToArray().Select(entry => 2 * entry)]);
        }

        FitResult result = Near.Converged(fit);
        Near.Equal(filter.Mean, result.State, 1e-11);
        Near.Equal(filter.Covariance, result.Covariance, 1e-12);
        Assert.Equal(nis, result.ChiSquare, 1e-10);
        Assert.Equal(7, result.DegreesOfFreedom);
        Assert.True(double.IsNaN(result.Residuals[1].Values[0]));
    }

    [Fact]
    public void ObservationsOnBothSidesOfTheEpochMayComeInAnyOrder()
    {
        var model = new Spring();
        Sensor sensor = model.PositionSensor([0.01]);
        var fit = new BatchFit(model, 10, [0, 0]);
        int[] quarters = [3, -1, 0, -4, 1, 1];
        foreach (int quarter in quarters)
        {
            double since = quarter * Math.PI / 2;
            model.Offset = quarter;
            fit.Add(10 + since, sensor, [2 * Math.Cos(since) - 3 * Math.Sin(since) + quarter]);
        }

        FitResult result = Near.Converged(fit);
        Near.Equal([2, -3], result.State, 1e-7);
        Near.Equal([0.01 / 2, 0, 0, 0.01 / 4], result.Covariance, 1e-10);
        Near.Equal([3, 2], result.Residuals[1].State, 1e-7);
        Assert.True(result.IgnoresProcessNoise);
        Assert.Contains("process noise", result.Report);
    }

    [Fact]
    public void DiscreteDynamicsEndWhereAKalmanFilterDoes()
    {
        var model = new Ledger();
        Sensor sensor = model.BalanceSensor([0.04]);
        var filter = new ExtendedKalmanFilter(model, [0, 0], [4, 1, 1, 2]);
        var fit = new BatchFit(model, 0, [0, 0]);
        fit.SetPrior([0, 0], [4, 1, 1, 2]);
        foreach ((double time, double y) in ((double, double)[])[(0, 1), (1, 1.7), (2, NaN), (5, 2.4), (5, 2.6)])
        {
            filter.Step(time, sensor, [y]);
            fit.Add(time, sensor, [y]);
        }

        Near.Equal(filter.Mean, Near.Converged(fit).Residuals[^1].State, 1e-12);
        Assert.Contains("cannot go back", Assert.Throws<ArgumentException>(() => fit.Add(-1, sensor, [1])).Message);
    }

    [Fact]
    public void APriorMayCoverSomeStatesAlone()
    {
        var model = new Regression();
        var fit = new BatchFit(model, 0, [0, 0, 0]);
        fit.SetPrior([NaN, 4, 7], Covariance.FromSigmas(0, 1, 0));
        fit.Add(0, model.AllSensor(Covariance.FromSigmas(1, 1, 1)), [1, 2, 3]);

        FitResult result = Near.Converged(fit);
        Near.Equal([1, 3, 7], result.State, 1e-12);
        Near.Equal([1, 0, 0, 0, 0.5, 0, 0, 0, 0], result.Covariance, 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e9)]
    public void ACombinationThatIsNotObservableIsNamedAndHasNoFiniteSigma(double unit)
    {
        var model = new Regression();
        var fit = new BatchFit(model, 0, [0, 0, 0]);
        foreach ((double t, double y) in Abscissas.Zip(Ordinates))
        {
            model.Row = (0.1 * t, 1, 0.3 * t / unit);
            fit.Add(0, model.SumSensor([1]), [y]);
        }

        FitResult result = fit.Solve();
        Assert.Equal(FitStatus.Unobservable, result.Status);
        IReadOnlyList<double> direction = Assert.Single(result.Unobservable);
        Near.Relative(-unit / 3, direction[2] / direction[0], 1e-12);
        Assert.Contains("States 0, 2 are not observable", result.Report);
        Assert.Equal((double.PositiveInfinity, NaN), (result.Sigma(2), result.Covariance[1]));
        Assert.Equal(3.06, result.State[1], 1e-12);
        Assert.Equal(Math.Sqrt(0.2), result.Sigma(1), 1e-12);
        Assert.Equal(3, result.DegreesOfFreedom);
    }

    [Fact]
    public void WithoutObservationsNothingIsObservable()
    {
        FitResult result = new BatchFit(new Spring(), 0, [1, 2]).Solve();
        Assert.Equal(FitStatus.Unobservable, result.Status);
        Assert.Contains("State 1 is not observable", result.Report);
        Near.Equal([1, 2], result.State, 0);
    }

    [Fact]
    public void APriorFarWiderThanTheNoiseKeepsItsSigmaWhereNothingIsSeen()
    {
        var model = new Regression { Row = (1, 1, 0) };
        var fit = new BatchFit(model, 0, [0, 0, 0]);
        fit.SetPrior([0, 0, 0], Covariance.FromSigmas(1e9, 1e9, 1e9));
        fit.Add(0, model.SumSensor([1e-6]), [4]);

        FitResult result = Near.Converged(fit);
        Near.Equal([2, 2, 0], result.State, 1e-6);
        Near.Relative(1e9 / Math.Sqrt(2), result.Sigma(0), 1e-9);
    }
}
