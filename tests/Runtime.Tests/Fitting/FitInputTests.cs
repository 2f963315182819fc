namespace DaruffGen.Runtime.Tests.Fitting;

public class FitInputTests
{
    [Fact]
    public void TheDynamicsAreReadWhenTheFitIsSolved()
    {
        var model = new Spring();
        var fit = new BatchFit(model, 0, [0, 0]);
        fit.Add(1, model.PositionSensor([1]), [5]);
        fit.Add(2, model.PositionSensor([1]), [5]);
        model.Push = 5;
        Near.Equal([5, 0], Near.Converged(fit).State, 1e-7);
    }

    [Fact]
    public void AControlInputThatChangesBetweenObservationsIsRefusedByName()
    {
        var model = new Spring();
        var fit = new BatchFit(model, 0, [0, 0]);
        fit.Add(1, model.PositionSensor([1]), [5]);
        model.Push = 5;
        Assert.Contains("'Push'", Assert.Throws<InvalidOperationException>(() => fit.Add(2, model.PositionSensor([1]), [5])).Message);
        Assert.Equal(1, fit.Count);
    }

    [Theory]
    [InlineData(false, "'Burn'")]
    [InlineData(true, "an array")]
    public void SoIsOneThatActsOnlyBetweenThem(bool inPlace, string name)
    {
        var model = new Spring { Burn = [0.4, 0.5] };
        var fit = new BatchFit(model, 0, [0, 0]);
        fit.Add(1, model.PositionSensor([1]), [5]);
        model.Burn = inPlace ? model.Burn : [0, 0];
        model.Burn[0] = 1.4;
        model.Burn[1] = 1.5;
        Assert.Contains(name, Assert.Throws<InvalidOperationException>(() =>
        {
            fit.Add(2, model.PositionSensor([1]), [5]);
            fit.Solve();
        }).Message);
    }

    [Fact]
    public void SoIsAnArrayOfARoutineThatChangesInPlace()
    {
        var model = new Surveyor();
        var fit = new BatchFit(model, 0, [0, 0]);
        fit.Add(1, model.RangeSensor([1]), [5]);
        model.Winds[0] = 1;
        Assert.Contains("an array", Assert.Throws<InvalidOperationException>(() => fit.Add(2, model.RangeSensor([1]), [5])).Message);
    }

    [Fact]
    public void ARoutineKeepsTheLandmarkOfEachOfThousandsOfObservations()
    {
        var fit = new BatchFit(new Surveyor(), 0, [1, 1]);
        AddRanges(fit, 2500);
        GC.Collect();
        Near.Equal([3, 4], Near.Converged(fit).State, 1e-9);
    }

    [Fact]
    public void ALandmarkThatChangesInPlaceIsKeptAsItWas()
    {
        var model = new Surveyor();
        Sensor sensor = model.RangeSensor([1]);
        var fit = new BatchFit(model, 0, [1, 1]);
        foreach (double east in (double[])[0, 6, 20])
        {
            model.Landmark[0] = east;
            fit.Add(0, sensor, [model.Range([3, 4])]);
        }

        Near.Equal([3, 4], Near.Converged(fit).State, 1e-7);
    }

    [Fact]
    public void ALargeTableThatChangesInPlaceIsRefused()
    {
        var model = new Surveyor { Landmark = new double[1000] };
        var fit = new BatchFit(model, 0, [1, 1]);
        fit.Add(0, model.RangeSensor([1]), [5]);
        model.Landmark[0] = 7;
        Assert.Contains("'Range'", Assert.Throws<InvalidOperationException>(() => fit.Solve()).Message);
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        var model = new Regression();
        var fit = new BatchFit(model, 0, [0, 0, 0]);
        Assert.Throws<ArgumentException>(() => new BatchFit(model, 0, [0, 0]));
        Assert.Throws<ArgumentException>(() => new BatchFit(new Top(), 0, new double[6]));
        Assert.Throws<ArgumentException>(() => fit.Add(double.NaN, model.SumSensor([1]), [1]));
        Assert.Throws<ArgumentException>(() => fit.Add(0, new Spring().PositionSensor([1]), [1]));
        Assert.Throws<ArgumentException>(() => fit.Add(0, model.CountsSensor(), [1]));
        Assert.Throws<ArgumentException>(() => fit.SetPrior([0, 0, 0], [1, 2, 0, 2, 1, 0, 0, 0, 1]));
    }

    private static void AddRanges(BatchFit fit, int count)
    {
        var model = new Surveyor();
        Sensor sensor = model.RangeSensor([1]);
        for (int i = 0; i < count; i++)
        {
            model.Landmark = [20 * Math.Cos(i), 20 * Math.Sin(i)];
            fit.Add(0, sensor, [model.Range([3, 4])]);
        }
    }
}
