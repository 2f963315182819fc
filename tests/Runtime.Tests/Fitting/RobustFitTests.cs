namespace DaruffGen.Runtime.Tests.Fitting;

public class RobustFitTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e7)]
    public void AGateGivesTheFitOfTheGoodObservationsFromAnyGuess(double guess)
    {
        FitResult gated = Near.Converged(Parabola(guess, sensor => sensor.Gate = 16, outlier: 1e5));
        FitResult clean = Near.Converged(Parabola(guess, _ => { }, outlier: double.NaN));
        Near.Equal(clean.State, gated.State, 1e-7);
        Near.Equal(clean.Covariance, gated.Covariance, 1e-12);
        Assert.Equal(Enumerable.Range(0, 40).Select(IsOutlier), gated.Residuals.Select(residual => residual.Rejected));
        Assert.Contains("without 8 of 40", gated.Report);
    }

    [Fact]
    public void StudentsTEndsWhereItsLikelihoodIsLevel()
    {
        FitResult result = Near.Converged(Parabola(1e4, sensor => sensor.DegreesOfFreedom = 3, outlier: 50));
        Near.Equal([1, 2, 3], result.State, 0.1);
        Assert.Equal(0, result.Residuals.Sum(residual => residual.Values[0] / (3 + residual.ChiSquare)), 1e-4);
        Assert.All(result.Residuals.Index(), entry => Assert.Equal(IsOutlier(entry.Index), entry.Item.Weight < 0.01));
    }

    [Fact]
    public void StudentsTHasTheVarianceOfItsFisherInformation()
    {
        const int Count = 2000;
        var model = new Regression { Row = (1, 0, 0) };
        Sensor sensor = model.SumSensor([1]);
        sensor.DegreesOfFreedom = 1;
        var fit = new BatchFit(model, 0, [5, 0, 0]);
        for (int i = 0; i < Count; i++)
        {
            fit.Add(0, sensor, [Math.Tan(Math.PI * ((i + 0.5) / Count - 0.5))]);
        }

        Near.Relative(2.0 / Count, fit.Solve().Covariance[0], 1e-3);
    }

    [Fact]
    public void OutliersWithoutAGateAreReportedAsAMisfit() =>
        Assert.Contains("times their σ", Parabola(0, _ => { }, outlier: 50).Solve().Report);

    [Fact]
    public void AGateThatRejectsMostObservationsIsNotCalledConverged()
    {
        FitResult result = Parabola(0, sensor => sensor.Gate = 1e-2, outlier: 0).Solve();
        Assert.Equal(FitStatus.MostlyRejected, result.Status);
        Assert.Contains("sensor 'Sum'", result.Report);
    }

    private static bool IsOutlier(int index) => index % 5 == 2;

    private static BatchFit Parabola(double guess, Action<Sensor> configure, double outlier)
    {
        var model = new Regression();
        Sensor sensor = model.SumSensor([0.01]);
        configure(sensor);
        var fit = new BatchFit(model, 0, [guess, -guess, guess]);
        for (int i = 0; i < 40; i++)
        {
            double t = i / 10.0 - 2;
            model.Row = (1, t, t * t);
            fit.Add(0, sensor, [1 + 2 * t + 3 * t * t + 0.14 * Math.Sin(7 * i * i) + (IsOutlier(i) ? outlier : 0)]);
        }

        return fit;
    }
}
