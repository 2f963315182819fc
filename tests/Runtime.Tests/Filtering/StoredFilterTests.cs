namespace DaruffGen.Runtime.Tests.Filtering;

/// <summary>Opens the filters that earlier releases saved.</summary>
public class StoredFilterTests
{
    private static readonly FilterOptions Forty = new() { Particles = 40 };

    [Theory]
    [InlineData("cart-daruff", "random")]
    [InlineData("cart-daruff", "random par")]
    [InlineData("cart-ode", "random par")]
    [InlineData("cart-kalman", "ekf")]
    public void AFilterOpensWholeAndGoesOnAsKalmanWould(string name, string kind)
    {
        var cart = new Cart { Density = 2 };
        IFilter filter = Open(name, Kit.Make(kind, cart, [9, 9], [4, 0, 0, 4], Forty));
        var stored = new Kalman(filter.Mean[0], filter.Mean[1], filter.Covariance[0], filter.Covariance[1], filter.Covariance[3]);

        filter.Step(2, cart.PositionSensor([1]), [3]);
        Kalman expected = stored.Predict(1, density: 2).Update(1, 0, 1, 3);
        Kit.HasMoments(filter, expected.Mean, expected.Covariance, 0.5);
    }

    [Fact]
    public void AnglesAndQuaternionsOpenWhole()
    {
        Open("heading-daruff", new DaruffFilter(new Heading(), [0], [1], Forty));
        Open("orientation-daruff", new DaruffFilter(new Orientation(), [1, 0, 0, 0], Covariance.FromSigmas(1, 1, 1, 1), Forty));
    }

    [Fact]
    public void ThePaperPresetContinuesAsItDidInThatRelease()
    {
        var glider = new Glider();
        IFilter filter = Open("glider-paper", new DaruffFilter(glider, [9, 9], [4, 0, 0, 4], FilterOptions.Paper with { Particles = 40 }));
        filter.Step(2, glider.PositionSensor([1]), [2.5]);
        Kit.Near(Shown("glider-paper-later"), Kit.State(filter), 1e-12);
    }

    private static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "stored", "1.0.0", file);

    private static double[] Shown(string name) => Kit.Numbers(File.ReadLines(PathOf(name + ".txt")));

    private static IFilter Open(string name, IFilter filter)
    {
        filter.Restore(PathOf(name + ".bin"));
        Assert.Equal(Shown(name), Kit.State(filter));
        return filter;
    }
}
