using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Integration;

/// <summary>Stiff models in the filters and maps, with default options.</summary>
public sealed class StiffFilterTests
{
    // The ends are the reference values of the Test Set for IVP Solvers and of Hairer and Wanner's stiff problems, as public test
    // suites reprint them.
    private static readonly Dictionary<string, Problem> Problems = new()
    {
        ["Robertson"] = new(new Robertson(), [1, 0, 0], 1e5, RobertsonEnd),
        ["Robertson as a routine"] = new(new LoadedRobertson(), [1, 0, 0], 1e5, RobertsonEnd),
        ["Robertson to 1e11"] = new(new Robertson(), [1, 0, 0], 1e11, [0.2083340149701255e-7, 0.8333360770334713e-13, 0.999999979166505]),
        ["Van der Pol"] = new(new VanDerPol(), [2, 0], 2000, [1.706167732170469, -0.8928097010248125e-3]),
        ["Oregonator"] = new(new Oregonator(), [1, 2, 3], 360, [1.000814870318523, 1228.178521549917, 132.0554942846706]),
        ["HIRES"] = new(
            new Hires(),
            [1, 0, 0, 0, 0, 0, 0, 0.0057],
            321.8122,
            [
                0.7371312573325668e-3, 0.1442485726316185e-3, 0.5888729740967575e-4, 0.1175651343283149e-2,
                0.2386356198831331e-2, 0.6238968252742796e-2, 0.2849998395185769e-2, 0.2850001604814231e-2,
            ]),
    };

    public static TheoryData<string> Names => [.. Problems.Keys];

    public static TheoryData<string> Filters => Kit.ExactFilters;

    private static double[] RobertsonEnd => [0.1786592114209946e-1, 0.7274751468436319e-7, 0.9821340061103859];

    private static FilterOptions Few => new() { Particles = 24 };

    [Theory]
    [MemberData(nameof(Names))]
    public void PublishedValuesAreMetByEveryFilterAndByTheMap(string name)
    {
        (IFilterModel model, double[] start, double time, double[] end) = Problems[name];
        Close(end, FilterMaps.Transition(model, start, 0, time).ConstantPart(), 1e-10);
        foreach (string kind in (string[])["ekf", "ode", "par", "da"])
        {
            IFilter filter = Kit.Make(kind, model, start, Sigmas(start.Length, 1e-9), Few with { StartTime = 1.7e9 });
            filter.Predict(1.7e9 + time);
            Close(end, filter.Mean, 1e-7);
        }
    }

    [Fact]
    public void EveryCoefficientOfAMapIsRightAtEveryOrder()
    {
        // From 1 + δ, x ends at (1 + δ) / (4 + 3δ), and y at its square.
        double[] x = [0.25, .. Enumerable.Range(0, 8).Select(power => Math.Pow(-0.75, power) / 16)];
        for (int order = 1; order <= 8; order++)
        {
            TaylorMap map = FilterMaps.Transition(new SlavedSquare(), [1, 5], 0, 3, new FilterOptions { Order = order, Tolerance = 1e-12 });
            for (int degree = 0; degree <= order; degree++)
            {
                double y = Enumerable.Range(0, degree + 1).Sum(part => x[part] * x[degree - part]);
                Kit.Near([x[degree], y], [map.Coefficient(0, degree, 0), map.Coefficient(1, degree, 0)], 1e-12);
            }

            Assert.Equal(0, map.Coefficient(1, 0, 1), 1e-12);
        }
    }

    [Fact]
    public void RobertsonsMapPredictsANeighbour()
    {
        TaylorMap map = FilterMaps.Transition(new Robertson(), [1, 0, 0], 0, 1e5);
        double[] neighbour = FilterMaps.Transition(new LoadedRobertson(), [1.004, 1e-8, 0.002], 0, 1e5).ConstantPart();
        Close(neighbour, map.Evaluate([0.004, 1e-8, 0.002]), 1e-10);
    }

    [Theory]
    [InlineData(0, 1e6, 0)]
    [InlineData(0, 1e12, 0)]
    [InlineData(1.7e9, 1e6, 0)]
    [InlineData(-50, 1e6, 0)]
    [InlineData(-50, 1e8, 10)]
    public void ADrivenStateFollowsItsInput(double epoch, double rate, double fading)
    {
        var model = new ProtheroRobinson { Epoch = epoch, Rate = rate, Fading = fading };
        double[] end = [Math.Sin(10), 1 - Math.Cos(10)];
        Kit.Near(end, FilterMaps.Transition(model, [0, 0], epoch, epoch + 10).ConstantPart(), 1e-11);
        foreach (string kind in (string[])["ekf", "par", "da"])
        {
            IFilter filter = Kit.Make(kind, model, [0, 0], Sigmas(2, 1e-3), Few with { StartTime = epoch });
            filter.Predict(epoch + 10);
            Kit.Near(end, filter.Mean, 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void AnActuatorLeavesItsRestWhenTheCommandTurns(string kind)
    {
        IFilter filter = Kit.Make(kind, new LimitedActuator(), [0, 0], Sigmas(2, 1e-4), Few);
        filter.Predict(10);
        Kit.Near([-1, 2.75 - 6], filter.Mean, 1e-7);
    }

    [Fact]
    public void AModelThatIsStiffBackwardsIsFollowedBackwards()
    {
        TaylorMap map = FilterMaps.Transition(new ProtheroRobinson { Rate = -1e7 }, [0, 0], 0, -10);
        Kit.Near([Math.Sin(-10), 1 - Math.Cos(10)], map.ConstantPart(), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void AFastGaussMarkovStateKeepsItsVarianceAndDiffusesItsIntegral(string kind)
    {
        const double Tau = 1e-6, Time = 10;
        IFilter filter = Kit.Make(kind, new FastMarkov { Tau = Tau }, [0, 3, 0], Covariance.FromSigmas(1e-3, 1, 0));
        filter.Predict(Time);
        double tolerance = kind == "ekf" ? 1e-9 : 1e-4;
        Close([1e-6 + (2 * Tau * (Time - Tau)), 1], [filter.Covariance[0], filter.Covariance[4]], tolerance);
        Assert.Equal(Tau, filter.Covariance[1], tolerance * filter.Sigma(0));
        Assert.Equal(0, filter.Sigma(2));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    [InlineData(100)]
    public void AShakenMountSettlesAtItsSteadyVariances(double ratio)
    {
        const double Frequency = 1e5;
        var model = new StiffMount { Frequency = Frequency, Ratio = ratio, Density = 1 };
        var filter = new ExtendedKalmanFilter(model, [0, 0, 1], Covariance.FromSigmas(0.01, 0.01, 0));
        filter.Predict(2);
        double position = Math.Exp(-2) / (1 - (2 * ratio / Frequency) + (1 / (Frequency * Frequency)));
        double speedVariance = 1 / (4 * ratio * Frequency);
        Close([position, -position], filter.Mean[..2], 1e-9);
        Close([speedVariance / (Frequency * Frequency), speedVariance], [filter.Covariance[0], filter.Covariance[4]], 1e-8);
    }

    [Fact]
    public void AHeatedRodHasTheCovarianceOfItsModes()
    {
        const int Cells = HeatedRod.Cells;
        const double Density = 1e-4, Sigma = 0.1, Conduction = 1e5, Time = 1e-3 * Cells;
        double[] expected = new double[Cells * Cells];
        for (int mode = 1; mode <= Cells; mode++)
        {
            double angle = Math.PI * mode / (Cells + 1), decay = 4 * Conduction * (1 - Math.Cos(angle)), left = Math.Exp(-decay * Time);
            double variance = (Sigma * Sigma * left) + (Density * (1 - left) / decay);
            for (int i = 0; i < expected.Length; i++)
            {
                expected[i] += variance * Math.Sin(angle * ((i / Cells) + 1)) * Math.Sin(angle * ((i % Cells) + 1)) * 2 / (Cells + 1);
            }
        }

        var model = new HeatedRod { Conduction = Conduction, Density = Density };
        var filter = new ExtendedKalmanFilter(model, new double[Cells], Sigmas(Cells, Sigma));
        filter.Predict(Time);
        Close(expected, filter.Covariance, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void AStiffModelThatBlowsUpStillDiverges(string kind)
    {
        IFilter filter = Kit.Make(kind, new SlavedSquare(), [-1, 1], Sigmas(2, 1e-3), Few with { Order = 2 });
        Assert.Contains("diverged", Assert.ThrowsAny<ArithmeticException>(() => filter.Predict(2)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheThreadCountDoesNotChangeAParticle()
    {
        double[][] states = [.. ((int[])[1, 3]).Select(threads =>
        {
            var options = new FilterOptions { Particles = 200, Threads = threads };
            var filter = new OdeFlowFilter(new VanDerPol(), [2, 0], Sigmas(2, 0.01), options);
            filter.Predict(900);
            return Kit.State(filter);
        })];
        Assert.Equal(states[0], states[1]);
    }

    [Theory]
    [InlineData("ekf")]
    [InlineData("par")]
    [InlineData("da")]
    public void AStiffPredictionAllocatesNothingAfterTheFirst(string kind)
    {
        IFilter filter = Kit.Make(kind, new FastMarkov(), [0, 3, 1], Sigmas(3, 0.1), Few with { Threads = 1 });
        filter.Predict(1);

        Assert.Equal(0, Allocations.Of(() => filter.Predict(filter.Time + 1)));
    }

    private static double[] Sigmas(int states, double sigma) => Covariance.FromSigmas([.. Enumerable.Repeat(sigma, states)]);

    private static void Close(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double share)
    {
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.Equal(expected[i], actual[i], share * Math.Abs(expected[i]));
        }
    }

    private sealed record Problem(IFilterModel Model, double[] Start, double Time, double[] End);
}
