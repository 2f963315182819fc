using DaruffGen.Examples;

namespace DaruffGen.Runtime.Tests.Filtering;

public class FailureTests
{
    [Theory]
    [InlineData(new[] { 1.0 }, new[] { 1.0, 0, 0, 1 }, "'mean' has 1 values, but must have 2")]
    [InlineData(new[] { 1.0, double.NaN }, new[] { 1.0, 0, 0, 1 }, "'mean' must be finite")]
    [InlineData(new[] { 1.0, 1 }, new[] { 1.0, 1 }, "must be a 2 × 2 matrix")]
    [InlineData(new[] { 1.0, 1 }, new[] { 1.0, 0.1, 0.2, 1 }, "not symmetric")]
    [InlineData(new[] { 1.0, 1 }, new[] { 1.0, 2, 2, 1 }, "not positive semi-definite")]
    [InlineData(new[] { 1.0, 1 }, new[] { 1e18, 0, 0, -1e-18 }, "not positive semi-definite")]
    [InlineData(new[] { 1.0, 1 }, new[] { 1, 1e-9, 1e-9, 0 }, "not positive semi-definite")]
    [InlineData(new[] { 1.0, 1 }, new[] { 1, 0, 0, double.PositiveInfinity }, "entry [1, 1] is Infinity")]
    public void ABadPriorIsRefusedByName(double[] mean, double[] covariance, string cause) =>
        Assert.All(["da", "ode", "ekf"], kind => Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Kit.Make(kind, new Cart(), mean, covariance)).Message));

    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(1, 0, 0, 0)]
    [InlineData(1, 0, 0, -1)]
    public void NoiseThatIsNotPositiveDefiniteIsRefusedByName(double a, double b, double c, double d)
    {
        Sensor sensor = new Cart().BothSensor([1, 0, 0, 1]);
        Assert.Contains("R of sensor 'Both' is not positive definite", Assert.Throws<ArgumentException>(() => sensor.SetNoise([a, b, c, d])).Message);
        Assert.Equal([1, 0, 0, 1], sensor.Noise.ToArray());
    }

    [Fact]
    public void BadOptionsAreRefusedByName()
    {
        Assert.Contains("Particles", Assert.ThrowsAny<ArgumentException>(() => new FilterOptions { Particles = FilterOptions.MaxParticles + 1 }).Message);
        Assert.Contains("PropagationStep", Assert.ThrowsAny<ArgumentException>(() => new FilterOptions { PropagationStep = 0 }).Message);
        Assert.Contains("rise from 0 to 1", Assert.ThrowsAny<ArgumentException>(() => new FilterOptions { FlowSchedule = [0, 0.7, 0.5, 1] }).Message);
        Assert.Contains("order 3", Assert.ThrowsAny<ArgumentException>(() => Kit.Make("da", new Cart(), [0, 0], [1, 0, 0, 1], new() { Order = 3 })).Message);
    }

    [Theory]
    [MemberData(nameof(Kit.AllFilters), MemberType = typeof(Kit))]
    public void BadCallsLeaveTheFilterAsItWas(string kind)
    {
        var cart = new Cart { Density = 1 };
        IFilter filter = Kit.Make(kind, cart, [0, 1], [1, 0, 0, 1]), twin = Kit.Make(kind, cart, [0, 1], [1, 0, 0, 1]);
        Sensor sensor = cart.PositionSensor([1]);
        Refuses<ArgumentException>(filter, "Time cannot go backwards", () => filter.Predict(-1));
        Refuses<ArgumentException>(filter, "'time' must be finite", () => filter.Predict(double.NaN));
        Refuses<ArgumentException>(filter, "has 2 values, but sensor 'Position' has 1", () => filter.Step(1, sensor, [1, 2]));
        Refuses<ArgumentException>(filter, "infinite", () => filter.Step(1, sensor, [double.PositiveInfinity]));
        Refuses<ArgumentException>(filter, "belongs to model", () => filter.Step(1, new Glider().PositionSensor([1]), [1]));
        Refuses<ArithmeticException>(filter, "Sensor 'Position' failed", () => filter.Step(1, new Cart { Offset = double.NaN }.PositionSensor([1]), [1]));
        cart.Density = -1;
        Refuses<ArgumentException>(filter, "process noise", () => filter.Predict(1));
        (cart.Density, cart.Push) = (1, double.NaN);
        Refuses<ArithmeticException>(filter, "prediction from time 0 to 1 diverged", () => filter.Predict(1));

        cart.Push = 0;
        filter.Step(1, sensor, [1]);
        twin.Step(1, sensor, [1]);
        Assert.Equal(Kit.State(twin), Kit.State(filter));
    }

    [Theory]
    [MemberData(nameof(Kit.AllFilters), MemberType = typeof(Kit))]
    public void ABlowUpAndAPointOutsideTheDomainAreNamed(string kind)
    {
        IFilter filter = Kit.Make(kind, new BlowUp(), [1], [1e-4]);
        Refuses<ArithmeticException>(filter, "diverged", () => filter.Predict(2));
        Refuses<ExpansionException>(filter, "Sqrt in Models.cs line", () => filter.Step(0.1, new BlowUp().RootSensor([1]), [1]));
    }

    [Theory]
    [InlineData("da")]
    [InlineData("par")]
    public void ThePapersScheduleDivergesOnAWidePriorWhereTheDefaultConverges(string kind)
    {
        var model = new AttitudeModel();
        double[] wide = [.. Kit.AttitudeCovariance.Select(entry => 64 * entry)], y = new double[9];
        model.Sensors(Kit.AttitudeStart, y);
        IFilter paper = Kit.Make(kind, model, Kit.AttitudeStart, wide, FilterOptions.Paper with { Particles = 200 });
        Refuses<ArithmeticException>(paper, "flow of sensor 'Sensors' diverged", () => paper.Update(Kit.AttitudeSensor(model), y));

        IFilter own = Kit.Make(kind, model, Kit.AttitudeStart, wide);
        own.Update(Kit.AttitudeSensor(model), y);
        Kit.Near(Kit.AttitudeStart.AsSpan(0, 4), own.Mean[..4], 0.1);
    }

    private static void Refuses<T>(IFilter filter, string cause, Action call)
        where T : Exception
    {
        double[] before = Kit.State(filter);
        Assert.Contains(cause, Assert.ThrowsAny<T>(call).Message);
        Assert.Equal(before, Kit.State(filter));
    }
}
