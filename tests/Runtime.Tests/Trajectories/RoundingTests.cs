using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

/// <summary>What error control may put down to rounding, and what it may not.</summary>
public partial class RoundingTests
{
    // r = √(1 − t) ends at t = 1, and the fall from rest at t = 1.11.
    [Theory]
    [InlineData(0, 1.1)]
    [InlineData(0, 2)]
    [InlineData(1, 2)]
    public void NoIntegrationPassesAPole(int form, double end)
    {
        var model = new Pole { Form = form };
        Assert.ThrowsAny<ArithmeticException>(() => new Propagator(model).Propagate([1, 0], 0, end));
        Assert.ThrowsAny<ArithmeticException>(() => new Propagator(model).Map([1, 0], 0, end));
        Assert.ThrowsAny<ArithmeticException>(() => FilterMaps.Transition(model, [1, 0], 0, end));
        foreach (string kind in (string[])["ekf", "ukf", "da"])
        {
            IFilter filter = Kit.Make(kind, model, [1, 0], Covariance.FromSigmas(1e-3, 1e-3), new() { Particles = 16 });
            Assert.ThrowsAny<ArithmeticException>(() => filter.Predict(end));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e9)]
    public void AStateGrowsFromZeroThroughTheStairsOfRounding(double height)
    {
        var propagator = new Propagator(new Gate { Height = height });
        Assert.Equal(1, propagator.Propagate([0, 0], 0, 1000)[1] / (0.02 * height), 1e-10);
        Assert.Equal(1, propagator.Map([0, 0], 0, 1000).ConstantPart()[1] / (0.02 * height), 1e-9);
    }

    [Fact]
    public void BumpsOfAnyWidthAndPlaceAreFound()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var bump = new Bump { Centre = 1 + (100 * random.NextDouble()), Width = 0.05 * Math.Pow(10, -6 * random.NextDouble()) };
            var filter = new ExtendedKalmanFilter(bump, [0, 0, 0], Covariance.FromSigmas(0.01, 0.01, 0.01));
            filter.Predict(bump.Centre + 1 + Math.Pow(10, 4 * random.NextDouble()));
            Kit.Near([Math.Sqrt(Math.PI), Math.Sqrt(Math.PI)], filter.Mean[1..], 1e-5);
        }
    }

    // The coefficients of x(T) in x(0) are from Kepler's equation, in 120 digits.
    [Theory]
    [InlineData(0.97, 0.3, 4, new[] { -1.75932735622, -1.80443660455e3, 9.98438859237e5, -8.11303738945e8, 8.62360556775e11 })]
    [InlineData(0.97, 10.3, 2, new[] { -1.75932735622, 7.10244339040e4, 7.54578094564e9, 2.08287970460e14, 1.61452940823e19 })]
    [InlineData(0.999, 3.3, 1, new[] { -1.79439012424, 1.74171345404e7, 6.24915631721e14, 5.32360248189e21, 1.11487779985e29 })]
    public void AMapEndsBelowTheDegreeThatHasLostItsDigits(double eccentricity, double orbits, int leastOrder, double[] right)
    {
        double[] periapsis = [1 - eccentricity, 0, 0, Math.Sqrt((1 + eccentricity) / (1 - eccentricity))];
        TaylorMap[] maps =
        [
            new Propagator(new TwoBody()).Map(periapsis, 0, Math.Tau * orbits),
            FilterMaps.Transition(new TwoBody(), periapsis, 0, Math.Tau * orbits),
        ];
        Assert.InRange(maps[0].Order, leastOrder, 4);
        foreach (TaylorMap map in maps)
        {
            Assert.All(Enumerable.Range(0, map.Order + 1), degree => Assert.Equal(1, map.Coefficient(0, degree, 0, 0, 0) / right[degree], 3e-3));
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Pole
    {
        public int Form { get; init; }

        [Dynamics]
        private void Fall(ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = Form == 0 ? -0.5 / x[0] : x[1];
            rate[1] = Form == 0 ? 0 : -1 / (x[0] * x[0]);
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Gate
    {
        public double Height { get; init; }

        [Dynamics]
        private void Pass(ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = 1;
            rate[1] = Height * (Math.Tanh((x[0] - 371) / 1e-3) - Math.Tanh((x[0] - 371.01) / 1e-3));
        }
    }

    [FilterModel(States = 3, Order = 1)]
    private sealed partial class Bump
    {
        public double Centre { get; init; }

        public double Width { get; init; }

        [Dynamics]
        private void Pass(double t, ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = 1;
            rate[1] = Math.Exp(-Math.Pow((x[0] - Centre) / Width, 2)) / Width;
            rate[2] = Math.Exp(-Math.Pow((t - Centre) / Width, 2)) / Width;
        }
    }

    [FilterModel(States = 4, Order = 4)]
    private sealed partial class TwoBody
    {
        [Dynamics]
        private static void Orbit(ReadOnlySpan<double> x, Span<double> rate)
        {
            double square = (x[0] * x[0]) + (x[1] * x[1]), pull = -1 / (square * Math.Sqrt(square));
            (rate[0], rate[1], rate[2], rate[3]) = (x[2], x[3], pull * x[0], pull * x[1]);
        }
    }
}
