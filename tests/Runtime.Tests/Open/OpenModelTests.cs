using static DaruffGen.Runtime.Tests.Filtering.Kit;

namespace DaruffGen.Runtime.Tests.Open;

public class OpenModelTests
{
    private readonly Cart cart = new();

    [Theory]
    [InlineData(1)]
    [InlineData(71)]
    public void ABatchGetsItsValuesAndJacobians(int count)
    {
        var open = new OpenModel(cart);
        double[] states = [.. Enumerable.Range(0, 3 * count).Select(i => Math.Sin(i + 1))];
        double[] rates = new double[3 * count], slopes = new double[9 * count], values = new double[2 * count], h = new double[6 * count];
        open.Dynamics(0, states, rates, slopes);
        open.Measure(0, cart.PolarSensor([1, 0, 0, 1]), states, values, h);
        for (int p = 0; p < count; p++)
        {
            double x = states[3 * p], y = states[3 * p + 2], r = double.Hypot(x, y);
            Near([states[3 * p + 1], 0, 0], rates.AsSpan(3 * p, 3), 0);
            Near([0, 1, 0, 0, 0, 0, 0, 0, 0], slopes.AsSpan(9 * p, 9), 0);
            Near([r, Math.Atan2(y, x)], values.AsSpan(2 * p, 2), 1e-14);
            Near([x / r, 0, y / r, -y / r / r, 0, x / r / r], h.AsSpan(6 * p, 6), 1e-13);
        }
    }

    [Fact]
    public void RoutinesAreOpenToo()
    {
        var model = new Iterated();
        var open = new OpenModel(model);
        double[] values = new double[2], jacobian = new double[4];
        open.Dynamics(0, [5, 8], values, jacobian);
        Near([0, -2, 0, 0, 0, -1.0 / 12], [.. values, .. jacobian], 1e-12);
        open.Measure(0, model.SideSensor([1]), [5, 8, 5, 27], values, jacobian);
        Near([2, 3, 0, 1.0 / 12, 0, 1.0 / 27], [.. values, .. jacobian], 1e-12);

        // x^(2/3) falls by 2/3 a second.
        open.Transition(0, 4.5, [5, 8], values, jacobian);
        Near([5, 1, 1, 0, 0, 0.5], [.. values, .. jacobian], 1e-8);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(3e-20)]
    public void ATransitionGathersItsNoise(double density)
    {
        cart.Density = density;
        double[] state = [1, 2, 3], jacobian = new double[9], noise = new double[9];
        new OpenModel(cart).Transition(1, 3, state, state, jacobian, noise);
        Near([5, 2, 3], state, 1e-12);
        Near([1, 2, 0, 0, 1, 0, 0, 0, 1], jacobian, 1e-12);
        Near([8.0 / 3, 2, 0, 2, 2, 0, 0, 0, 0], [.. noise.Select(entry => entry / density)], 1e-10);
    }

    [Fact]
    public void ADiscreteModelTakesOneStep()
    {
        var open = new OpenModel(new Stepped());
        double[] next = new double[2], jacobian = new double[4], noise = new double[4];
        double[] expected = [3, 3, 1.5, 1, 0, 1, 2, 0, 0, 0];
        open.Dynamics(0, [2, 3], next, jacobian, step: 0.5);
        open.ProcessNoise(0, [2, 3], noise, step: 0.5);
        Near(expected, [.. next, .. jacobian, .. noise], 0);
        open.Transition(1, 1.5, [2, 3], next, jacobian, noise);
        Near(expected, [.. next, .. jacobian, .. noise], 1e-15);
        open.Transition(1, 1, [2, 3], next, jacobian, noise);
        Near([2, 3, 1, 0, 0, 1, 0, 0, 0, 0], [.. next, .. jacobian, .. noise], 0);
        Assert.Contains("is discrete", Assert.Throws<ArgumentException>(() => open.Dynamics(0, [2, 3], next)).Message);
    }

    [Fact]
    public void AQuaternionsTransitionStaysOnTheSphere()
    {
        double[] next = new double[4], jacobian = new double[16], noise = new double[16];
        new OpenModel(new Top()).Transition(0, Math.PI, [1, 0, 0, 0], next, jacobian, noise);
        Near([0, 0, 0, 1], next, 1e-9);
        Near([0, 0, 0, -1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0], jacobian, 1e-8);
        double sigma = Math.Sqrt(0.01 * Math.PI) / 2;
        Near(Covariance.FromSigmas(sigma, sigma, sigma, 0), noise, 1e-10);
    }

    [Fact]
    public void ResidualsAndMomentsKnowAnglesAndQuaternions()
    {
        double[] two = new double[2], four = new double[4];
        new OpenModel(cart).Residuals(0, cart.PolarSensor([1, 0, 0, 1]), [double.NaN, -3], [-1, 0, 0], two);
        Assert.Equal(double.NaN, two[0]);
        Assert.Equal(Math.PI - 3, two[1], 1e-14);

        var top = new Top();
        new OpenModel(top).Residuals(0, top.StarsSensor(Covariance.FromSigmas(1, 1, 1, 1)), [-0.8, -0.6, 0, 0], [1, 0, 0, 0], four);
        Near([-0.2, 0.6, 0, 0], four, 1e-15);
        new OpenModel(top).Moments([0.8, 0.6, 0, 0, -0.8, 0.6, 0, 0], [], four);
        Near([1, 0, 0, 0], [.. four.Select(Math.Abs)], 1e-15);

        new OpenModel(new Wanderer()).Moments([0, Math.PI - 0.1, 4, 0.1 - Math.PI], [3, 1], two, four);
        Near([1, Math.PI - 0.05, 3, 0.15, 0.15, 0.0075], [.. two, .. four], 1e-14);
    }

    [Fact]
    public void EveryKindOfSensorHasItsLogLikelihood()
    {
        var open = new OpenModel(cart);
        Sensor both = cart.BothSensor([2, 1, 1, 2]);
        double[] states = [1, 0, 0, -1, 1, 3], logs = new double[2];
        double peak = -Math.Log(Math.Tau * Math.Sqrt(3));
        open.LogLikelihoods(0, both, [2, 1], states, logs);
        Near([peak - 1.0 / 3, peak], logs, 1e-14);
        open.LogLikelihoods(0, both, [double.NaN, double.NaN], states, logs);
        Near([0, 0], logs, 0);

        both.DegreesOfFreedom = 1;
        open.LogLikelihoods(0, both, [2, double.NaN], states, logs);
        Near([-Math.Log(Math.PI * Math.Sqrt(2) * 1.5), -Math.Log(Math.PI * Math.Sqrt(2))], logs, 1e-12);

        open.LogLikelihoods(0, cart.CountsSensor(), [7], states, logs);
        Assert.Equal([-1, double.NegativeInfinity], logs);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var open = new OpenModel(cart);
        double[] one = new double[1], three = [1, 2, 3];
        static void Fails<T>(string words, Action call)
            where T : Exception => Assert.Contains(words, Assert.ThrowsAny<T>(call).Message);
        Fails<ArgumentException>("states of 3", () => open.Dynamics(0, [1, 2], three));
        Fails<ArgumentException>("3 for each of 2", () => open.Dynamics(0, [1, 2, 3, 4, 5, 6], three));
        Fails<ArgumentException>("share its memory", () => open.Dynamics(0, three, three));
        Fails<ArgumentException>("backwards", () => open.Move(1, 0, three));
        Fails<ArgumentException>("belongs to model", () => open.Measure(0, new Iterated().SideSensor([1]), three, one));
        Fails<ArgumentException>("'Counts' is a [Likelihood]", () => open.Measure(0, cart.CountsSensor(), three, one));
        Fails<ArithmeticException>("'Root' failed at (-1, 0, 0)", () => open.Measure(1, cart.RootSensor([1]), [-1, 0, 0], one));
        Fails<ArithmeticException>("failed at (0, 0, 0)", () => open.Measure(1, cart.RootSensor([1]), [0, 0, 0], one, new double[3]));
        Fails<ArithmeticException>("'Counts' failed", () => open.LogLikelihoods(0, cart.CountsSensor(), [7], [-1, 0, 0], one));
        cart.Density = -1;
        Fails<ArgumentException>("process noise", () => open.ProcessNoise(0, three, new double[9]));
        Fails<ArgumentException>("process noise", () => open.Move(0, 1, three));
        Assert.Equal([1, 2, 3], three);
    }
}
