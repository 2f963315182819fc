namespace DaruffGen.Runtime.Tests.Integration.Taylor;

public class TaylorTests
{
    private static readonly double[] Perigee = [0.4, 0, 0, 2];

    public static TheoryData<Type> FunctionModels => [typeof(Powers), typeof(Exponentials), typeof(Circular), typeof(Hyperbolic)];

    [Theory]
    [MemberData(nameof(FunctionModels))]
    public void EveryFunctionAgreesWithRungeKutta(Type type)
    {
        var model = (IFilterModel)Activator.CreateInstance(type);
        double[] start = [.. Enumerable.Repeat(0.3, model.Describe().States)];
        var exact = new Trip(model, start, 0, 6, new FilterOptions { PropagationStep = 0.002 });
        var vectors = new Trip(model, start, 0, 6);
        var scalars = new Trip(model, start, 0, 6, new FilterOptions { Tolerance = 1e-11, Vectorize = false });

        double[] batch = exact.Batch(0.01);
        Trip.AssertNear(batch, vectors.Batch(0.01), 1e-10);
        Trip.AssertNear(batch, scalars.Batch(0.01), 1e-10);
        Trip.AssertNear(exact.Map(), vectors.Map(), 1e-10);

        // Error control would hide a wrong coefficient behind many short steps.
        Assert.All(vectors.Methods.Concat(scalars.Methods), method => Assert.Equal(typeof(TaylorStepper), method));
        Assert.InRange(vectors.Methods.Count, 2, 40);
        Assert.InRange(scalars.Methods.Count, 1, 20);
    }

    [Theory]
    [InlineData(1e-5, 1)]
    [InlineData(1e-8, -1)]
    [InlineData(1e-11, 1)]
    public void AnEccentricOrbitClosesToTheTolerance(double tolerance, int direction)
    {
        var trip = new Trip(new Kepler(), Perigee, 0, direction * 2 * Math.PI, new FilterOptions { Tolerance = tolerance }, sigma: 0.1);

        // The orbit magnifies the errors of its steps about a hundred times.
        Trip.AssertNear(Perigee, trip.Batch(), 10 * tolerance);
        Assert.Contains(typeof(TaylorStepper), trip.Methods);
    }

    [Fact]
    public void TermsThatVanishAtTheStartDoNotMislead()
    {
        const double End = 1.2;
        double[] exact = [Math.Pow(End, 31) / 31, Math.Tan(End), (1 - Math.Cos(9 * End)) / 9, End];
        var trip = new Trip(new FromRest(), [0, 0, 0, 0], 0, End);

        Trip.AssertNear(exact, trip.Batch(), 1e-10);
        Trip.AssertNear(exact, trip.Map().Chunk(5).Select(row => row[0]), 1e-10);
        Assert.All(trip.Methods, method => Assert.Equal(typeof(TaylorStepper), method));
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1)]
    [InlineData(1e20)]
    public void TheUnitOfTimeDoesNotMatter(double frequency)
    {
        var trip = new Trip(new Spring { Frequency = frequency }, [1, 0], 0, 100 / frequency);
        (double sin, double cos) = Math.SinCos(100);

        Trip.AssertNear([cos, cos, sin, -sin, -sin, cos], trip.Map(), 1e-10);
        Assert.All(trip.Methods, method => Assert.Equal(typeof(TaylorStepper), method));
        Assert.InRange(trip.Methods.Count, 10, 50);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheSeriesGivesEveryTimeOfAStep(bool isMap)
    {
        var trip = new Trip(new Spring(), [1, 0], 0, 20) { OnStep = Check };
        _ = isMap ? trip.Map() : trip.Batch();
        Assert.Contains(typeof(TaylorStepper), trip.Methods);

        void Check(Course course, IStepper stepper, double step)
        {
            double[] whole = new double[course.Start.Length], firsts = new double[2];
            stepper.Interpolate(0.4, 1, whole);
            stepper.Interpolate(0.4, isMap ? Simd.RoundUp(3) : Simd.Width, firsts);
            double time = course.Time + (0.4 * step);
            Trip.AssertNear([Math.Cos(time), -Math.Sin(time), Math.Cos(time)], [.. firsts, whole[0]], 1e-10);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheSeriesShowsThatAnOrbitIsCalm(bool isMap)
    {
        var trip = new Trip(new Kepler(), [1, 0, 0, 1.01], 0, 20) { OnStep = (_, stepper, _) => Assert.True(stepper.IsCalm) };
        _ = isMap ? trip.Map() : trip.Batch(0.001);
    }

    [Theory]
    [InlineData(true, 20)]
    [InlineData(false, 20)]
    [InlineData(false, -20)]
    public void TheSeriesDoesNotHideADipOfADivisor(bool isMap, double end)
    {
        var trip = new Trip(new SpringPastPole(), [1, 0, 0], 0, end, new FilterOptions { Tolerance = 1e-6 });
        double integral = isMap ? trip.Map()[2 * 4] : trip.Batch()[2];

        // Seven passages at a speed of 0.8, through a peak of area π/2.
        Assert.Equal(Math.Sign(end) * 7 * (Math.PI / 2) / 0.8, integral, 1e-5);
        Assert.Equal(1, ((IFilterModel)new SpringPastPole()).Describe().Dynamics.Recurrence.Divisors.Length);
        Assert.Contains(typeof(TaylorStepper), trip.Methods);
    }

    [Fact]
    public void RungeKuttaTakesOverWhereThereIsNoSeries()
    {
        var trip = new Trip(new EmptyTank(), [1, 0, 0], 0, 10);

        Assert.NotNull(((IFilterModel)new EmptyTank()).Describe().Dynamics.Recurrence);
        Trip.AssertNear([Math.Cos(10), -Math.Sin(10), 0], trip.Batch(), 1e-10);
        Assert.All(trip.Methods, method => Assert.Equal(typeof(RungeKuttaStepper), method));
    }

    [Fact]
    public void AShortPredictionIsOneRungeKuttaStep()
    {
        var trip = new Trip(new Kepler(), Perigee, 0, 0.01, FilterOptions.Default);
        trip.Batch();
        trip.Map();
        Assert.Equal([typeof(RungeKuttaStepper), typeof(RungeKuttaStepper)], trip.Methods);
    }

    [Fact]
    public void TheTimeIsOneMoreState()
    {
        var trip = new Trip(new Driven(), [0], 2, 12);
        double exact = Math.Sin(12) - Math.Sin(2);

        Trip.AssertNear([exact], trip.Batch(), 1e-10);
        Trip.AssertNear([exact, 1], trip.Map(), 1e-10);
        Assert.All(trip.Methods, method => Assert.Equal(typeof(TaylorStepper), method));
    }

    [Fact]
    public void ALateEpochStaysWithRungeKutta()
    {
        var trip = new Trip(new Driven(), [0], 1.7e9, 1.7e9 + 20, new FilterOptions { Tolerance = 1e-9 });
        Trip.AssertNear([Math.Sin(1.7e9 + 20) - Math.Sin(1.7e9)], trip.Batch(), 1e-8);
        Assert.DoesNotContain(typeof(TaylorStepper), trip.Methods);
    }

    [Theory]
    [InlineData(typeof(Kinked))]
    [InlineData(typeof(Special))]
    [InlineData(typeof(Endless))]
    [InlineData(typeof(OpaqueTime))]
    public void SomeDynamicsHaveNoRecurrence(Type type) =>
        Assert.Null(((IFilterModel)Activator.CreateInstance(type)).Describe().Dynamics.Recurrence);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void APredictionAllocatesNothing(int order)
    {
        var options = new FilterOptions { Particles = 16, Threads = 1, Order = Math.Max(1, order), Correction = Correction.None };
        double[] covariance = Covariance.FromSigmas(1e-7, 1e-7, 1e-7, 1e-7);
        IFilter filter = order == 0
            ? new OdeFlowFilter(new Kepler(), [1, 0, 0, 1.1], covariance, options)
            : new DaruffFilter(new Kepler(), [1, 0, 0, 1.1], covariance, options);
        filter.Predict(20);
        filter.Predict(40);

        Assert.Equal(0, Allocations.Of(() => filter.Predict(filter.Time + 20)));
    }
}
