using static DaruffGen.Runtime.Tests.Propagating.ClosedForm;

namespace DaruffGen.Runtime.Tests.Propagating;

public class PropagatorTests
{
    [Theory]
    [InlineData(1, 0, 20)]
    [InlineData(1, 0, -20)]
    [InlineData(1e-30, 0, 20)]
    [InlineData(1e30, 0, 20)]
    [InlineData(1, 1.7e9, 20)]
    public void AStateIsAsAccurateInAnyUnitAndAtAnyEpoch(double size, double from, double length)
    {
        double[] end = new Propagator(new Spring()).Propagate([size, 0], from, from + length);
        Near([size * Math.Cos(length), -size * Math.Sin(length)], end, 1e-12 * size);
    }

    [Fact]
    public void AStateOfZerosStartsToMoveOrStays()
    {
        Near([-45, -30], new Propagator(new Ball()).Propagate([0, 0], 0, 3), 1e-12);
        Near([9, Math.Sin(3)], new Propagator(new Driven()).Propagate([0, 0], 0, 3), 1e-12);
        Assert.Equal([0, 0], new Propagator(new Spring()).Propagate([0, 0], 0, 3));
        Quintic x = Quintic.Variable(0, 0), v = Quintic.Variable(1, 0);
        Quintic[] turned = [(Math.Cos(9) * x) + (Math.Sin(9) * v), (Math.Cos(9) * v) - (Math.Sin(9) * x)];
        Is(new Propagator(new Spring()).Map([0, 0], 0, 9), turned);
    }

    [Fact]
    public void AStateWhoseRateCancelsToRoundingIsNoObstacle()
    {
        var propagator = new Propagator(new Audited());
        double[] states = [1, 0, 0, 0.6, 0.8, 0];
        propagator.PropagateMany(states, 0, 20, states);
        Near([Math.Cos(20), -Math.Sin(20), 0], states[..3], 1e-12);
        Near(states[3..], propagator.Propagate([0.6, 0.8, 0], 0, 20), 1e-12);
        Cubic3 x = Cubic3.Variable(0, 1), v = Cubic3.Variable(1, 0), sum = Cubic3.Variable(2, 0) + (20 * ((x * x) + (v * v) - 1));
        Is(TaylorMap.From(propagator.Map([1, 0, 0], 0, 20).ToArray<Cubic3>()[2]), [sum]);
    }

    [Fact]
    public void AStateThatIsAllRoundingIsNoObstacle()
    {
        double[] expected = [Math.Cos(100), -Math.Sin(100), 0];
        Near(expected, new Propagator(new Top()).Propagate([1, 0, 0], 0, 100), 1e-12);
        Near(expected, new Propagator(new Top()).Map([1, 0, 0], 0, 100).ConstantPart(), 1e-12);
    }

    [Fact]
    public void ADecayKeepsItsDigits()
    {
        double[] end = new Propagator(new Growth()).Propagate([1, 7], 0, -100);
        Near([1, 7], [end[0] / Math.Exp(-100), end[1]], 1e-11);
    }

    [Fact]
    public void EachStateOfABatchIsJudgedByItsOwnSize()
    {
        double[] sizes = [.. Enumerable.Range(-10, 21).Select(power => Math.Pow(100, power))];
        double[] states = [.. sizes.SelectMany(size => new[] { 0, size })], alone = new double[states.Length];
        new Propagator(new Spring(), new() { Threads = 1 }).PropagateMany(states, 0, 10, alone);
        new Propagator(new Spring(), new() { Threads = 3 }).PropagateMany(states, 0, 10, states);
        Assert.Equal(alone, states);
        Assert.All(sizes, (size, i) => Near([size * Math.Sin(10), size * Math.Cos(10)], states[(2 * i)..((2 * i) + 2)], 1e-12 * size));
    }

    [Fact]
    public void ABatchCrossesSwitches()
    {
        double[] states = [0, 3, 0, 1, -2, 0, 5, 0, 0];
        new Propagator(new Puck()).PropagateMany(states, 0, 4, states);
        Near([2.25, 0, 4, 0, 0, 4, 5, 0, 4], states, 1e-11);
    }

    [Fact]
    public void AMapIsItsClosedFormAtAnyOrder()
    {
        TaylorMap map = new Propagator(new BlowUp()).Map([0.5], 0, 1);
        Near([1, 4, 8], [map.Coefficient(0, 0), map.Coefficient(0, 1), map.Coefficient(0, 2)], 1e-11);
        TaylorMap linear = new Propagator(new BlowUp(), new() { Order = 1 }).Map([1], 1, 0);
        Near([1, 0.5, 0.25], [linear.Order, linear.Coefficient(0, 0), linear.Coefficient(0, 1)], 1e-12);
    }

    [Theory]
    [InlineData(0, 30)]
    [InlineData(0, -30)]
    [InlineData(1.7e9, 30)]
    public void ATrajectoryIsAsAccurateBetweenItsSteps(double from, double length)
    {
        Trajectory path = new Propagator(new Spring()).Follow([1, 0], from, from + length);
        for (int i = 0; i <= 97; i++)
        {
            double time = from + (length * i / 97);
            Near([Math.Cos(time - from), -Math.Sin(time - from)], path.StateAt(time), 1e-12);
        }

        Assert.Equal(Math.Cos(length / 2), path.MapAt(from + (length / 2)).Coefficient(0, 1, 0), 1e-12);
    }

    [Fact]
    public void ATrajectoryIsReadAcrossSwitchesAndStiffness()
    {
        Trajectory slide = new Propagator(new Puck()).Follow([0, 3, 0], 0, 4);
        Trajectory lag = new Propagator(new Lag()).Follow([1, 1], 0, 4);
        foreach (double time in new[] { 0.3, 1.4999, 1.5, 1.5001, 3.9 })
        {
            double moving = Math.Min(time, 1.5);
            Near([moving * (3 - moving), 3 - (2 * moving), time], slide.StateAt(time), 1e-11);
            Near([Math.Exp(-time), Math.Exp(-time) * Lag.Rate / (Lag.Rate - 1)], lag.StateAt(time), 1e-12);
        }
    }

    [Fact]
    public void AnEmptyIntervalOrBatchChangesNothing()
    {
        var model = new Ball();
        var propagator = new Propagator(model);
        Assert.Equal([1, 2], propagator.Propagate([1, 2], 3, 3));
        Assert.Equal([1.5, 2], propagator.Map([1, 2], 3, 3).Evaluate([0.5, 0]));
        Assert.Equal([1, 2], propagator.Follow([1, 2], 3, 3).StateAt(3));
        Assert.Null(propagator.Find(model.ImpactEvent(), [0, 0], 3, 3));
        Assert.Empty(propagator.FindMany(model.ImpactEvent(), [], 0, 1));
        propagator.PropagateMany([], 0, 1, []);
    }

    [Fact]
    public void EachCallReadsTheParametersAndAnOldResultRefusesNewOnes()
    {
        var model = new Ball();
        var propagator = new Propagator(model);
        Trajectory path = propagator.Follow([20, 0], 0, 5);
        model.Gravity = 2;
        Near([19, -2], propagator.Propagate([20, 0], 0, 1), 1e-12);
        Assert.Contains("have changed", Assert.Throws<InvalidOperationException>(() => path.StateAt(1)).Message);
        Assert.Throws<InvalidOperationException>(() => path.EndedBy.TimeMap());
        model.Gravity = 10;
        Near([15, -10], path.StateAt(1), 1e-12);
    }

    [Fact]
    public void AnOldResultSeesAChangeInTheArrayOfARoutine()
    {
        var model = new LoadedBall();
        Trajectory path = new Propagator(model).Follow([20, 0], 0, 5);
        model.Pulls[1] = 7;
        Assert.Throws<InvalidOperationException>(() => path.StateAt(1));
    }

    [Fact]
    public void DiscreteDynamicsTakeOneStepAndHaveNoTrajectory()
    {
        var propagator = new Propagator(new Logistic());
        double[] states = [0.5, 0.25];
        propagator.PropagateMany(states, 0, 1, states);
        Assert.Equal([0.75, 0.5625], states);
        Assert.Equal([0.75], propagator.Propagate([0.5], 0, 1));
        Assert.Equal(-3, propagator.Map([0.5], 0, 1).Coefficient(0, 2));
        Assert.Contains("discrete", Assert.Throws<InvalidOperationException>(() => propagator.Follow([0.5], 0, 1)).Message);
        Assert.Contains("backwards", Assert.Throws<ArgumentException>(() => propagator.Propagate([0.5], 1, 0)).Message);
    }

    [Fact]
    public void ABlowUpIsAnErrorAndThePropagatorGoesOn()
    {
        var propagator = new Propagator(new BlowUp());
        Assert.Contains("from time 0 to 2", Assert.ThrowsAny<ArithmeticException>(() => propagator.Propagate([1], 0, 2)).Message);
        Assert.ThrowsAny<ArithmeticException>(() => propagator.Map([1], 0, 2));
        Assert.ThrowsAny<ArithmeticException>(() => propagator.Follow([1], 0, 2));
        double[] states = [0.1, 3];
        Assert.Contains("(3)", Assert.ThrowsAny<ArithmeticException>(() => propagator.PropagateMany(states, 0, 2, states)).Message);
        Near([2], propagator.Propagate([1], 0, 0.5), 1e-11);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var model = new Ball();
        var propagator = new Propagator(model);
        Refuses("model", () => _ = new Propagator(null));
        Refuses("model", () => _ = new Propagator(new Still()));
        Refuses("Tolerance", () => _ = new PropagatorOptions { Tolerance = double.NaN });
        Refuses("Tolerance", () => _ = new PropagatorOptions { Tolerance = 1 });
        Assert.ThrowsAny<ArgumentException>(() => new Propagator(model, new() { Order = 6 }));
        Refuses("state", () => propagator.Propagate([1], 0, 1));
        Refuses("state", () => propagator.Map([1, double.NaN], 0, 1));
        Refuses("from", () => propagator.Follow([1, 2], double.NaN, 1));
        Refuses("to", () => propagator.Propagate([1, 2], 0, double.PositiveInfinity));
        Refuses("states", () => propagator.PropagateMany([1, 2, 3], 0, 1, new double[3]));
        Refuses("results", () => propagator.PropagateMany([1, 2], 0, 1, new double[4]));
        Refuses("states", () => propagator.FindMany(model.ApexEvent(), [1, 2, 3, double.NaN], 0, 1));
        Refuses("sought", () => propagator.Find(new Ball().ImpactEvent(), [1, 2], 0, 1));
        Refuses("sought", () => propagator.Find(new Spring().SectionEvent(), [1, 2], 0, 1));
        Refuses("occurrence", () => propagator.Find(model.ApexEvent(), [1, 2], 0, 1, occurrence: 0));
        Refuses("occurrence", () => propagator.Find(model.ImpactEvent(), [1, 2], 0, 1, occurrence: 2));
        Refuses("time", () => propagator.Follow([20, 0], 0, 5).StateAt(3));
        Refuses("time", () => propagator.Follow([20, 0], 0, 5).MapAt(double.NaN));
    }

    private static void Refuses(string parameter, Action call) =>
        Assert.Equal(parameter, Assert.ThrowsAny<ArgumentException>(call).ParamName);
}
