namespace DaruffGen.Runtime.Tests.Integration.Taylor;

public class AdamsTests
{
    private static readonly double[] Start = [1, 0, 0, 1.1];

    [Fact]
    public void TheWeightsIntegratePolynomialsExactly()
    {
        double[] places = [.. Enumerable.Range(0, AdamsWeights.Count).Select(j => 5 - (0.4 * j) - (0.01 * j * j))];
        var weights = new AdamsWeights();
        weights.Begin(places, latest: 5, length: 0.5);
        weights.Integrate(0.7);

        static double Rate(double tau) => Math.Pow(1 + (0.2 * tau), AdamsWeights.Count);
        double[] rates = [.. places.Select(place => Rate((place - 5) / 0.5))];
        double miss = Rate(1) - Vectors.Dot(rates, weights.Extrapolation);
        double exact = (Math.Pow(1 + (0.2 * 0.7), AdamsWeights.Count + 1) - 1) / (0.2 * (AdamsWeights.Count + 1));
        Assert.Equal(exact, Vectors.Dot(rates, weights.Predictor) + (weights.Corrector * miss), 1e-12);
    }

    [Theory]
    [InlineData(2, 30)]
    [InlineData(3, -30)]
    public void ALongMapAgreesWithRungeKutta(int order, double end)
    {
        var trip = new Trip(new Kepler(), Start, 0, end, new FilterOptions { Tolerance = 1e-10 });
        double[] exact = new Trip(new Kepler(), Start, 0, end, new FilterOptions { PropagationStep = 0.001 }).Map(order);

        double largest = exact.Max(Math.Abs);
        Trip.AssertNear(exact.Select(value => value / largest), trip.Map(order).Select(value => value / largest), 1e-10);
        Assert.All(trip.Methods, method => Assert.Equal(typeof(AdamsStepper), method));
    }

    [Fact]
    public void EveryTimeOfAStepIsKnown()
    {
        var trip = new Trip(new Kepler(), [1, 0, 0, 1], 0, 30, new FilterOptions { Tolerance = 1e-10 }) { OnStep = Check };
        trip.Map(order: 2);
        Assert.Contains(typeof(AdamsStepper), trip.Methods);

        static void Check(Course course, IStepper stepper, double step)
        {
            double[] position = new double[2];
            stepper.Interpolate(0.4, course.Start.Length / 4, position);
            double time = course.Time + (0.4 * step);
            Trip.AssertNear([Math.Cos(time), Math.Sin(time)], position, 1e-9);
        }
    }

    [Fact]
    public void RungeKuttaTakesOverWhereStabilityLimitsTheSteps()
    {
        var trip = new Trip(new Hires(), [1, 0, 0, 0, 0, 0, 0, 0.0057], 0, 321.8122, new FilterOptions { Tolerance = 1e-10 });

        Assert.Equal(0.7371312573325668e-3, trip.Map(order: 2)[0], 1e-11);
        Assert.InRange(trip.Methods.Count(method => method == typeof(AdamsStepper)), 1, 1000);
        Assert.Contains(typeof(RadauStepper), trip.Methods);
    }

    [Theory]
    [InlineData(1, typeof(TaylorStepper))]
    [InlineData(2, typeof(AdamsStepper))]
    public void ANarrowFeatureIsSeenAfterCalmSteps(int order, Type method)
    {
        var trip = new Trip(new OrbitPastBump(), [1, 0, 0, 1, 0, 0], 0, 30, new FilterOptions { Tolerance = 1e-10 });
        double[] map = trip.Map(order);

        Assert.Equal(Math.Sqrt(Math.PI), map[5 * map.Length / 6], 1e-8);
        Assert.Equal(method, trip.Methods[trip.Methods.Count / 10]);
    }

    [Theory]
    [InlineData(0.5, 1e-10)]
    [InlineData(30, 1e-4)]
    public void AShortOrCoarseMapStaysWithRungeKutta(double end, double tolerance)
    {
        var trip = new Trip(new Kepler(), Start, 0, end, new FilterOptions { Tolerance = tolerance });
        trip.Map(order: 2);
        Assert.All(trip.Methods, method => Assert.Equal(typeof(RungeKuttaStepper), method));
    }
}
