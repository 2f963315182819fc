using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

/// <summary>Functions in the kernels of models: on doubles, on vectors and on polynomials, and in Jacobians.</summary>
public partial class FunctionKernelTests
{
    [Theory]
    [InlineData("Kalman")]
    [InlineData("scalars")]
    [InlineData("vectors")]
    [InlineData("polynomials")]
    public void AModelDisguisedByRecurrencesFiltersAsThePlainOne(string kernels)
    {
        double[] Run(IFilterModel model, Sensor sensor)
        {
            var options = new FilterOptions
            {
                Particles = 20,
                Correction = Correction.None,
                Vectorize = kernels != "scalars",
                GuardTolerance = null,
                Tolerance = 1e-11, // Only the plain model has a series in time, so their steps differ.
            };
            IFilter filter = kernels switch
            {
                "Kalman" => new ExtendedKalmanFilter(model, [1.5], [0.01], options),
                "polynomials" => new DaruffFilter(model, [1.5], [0.01], options),
                _ => new OdeFlowFilter(model, [1.5], [0.01], options),
            };
            filter.Step(0.5, sensor, [1.4]);
            return [filter.Mean[0], filter.Covariance[0]];
        }

        (Plain plain, Disguised disguised) = (new Plain(), new Disguised { Order = -2 });
        Relative(Run(plain, plain.SquareSensor([0.05])), Run(disguised, disguised.SquareSensor([0.05])), 1e-9);
    }

    [Fact]
    public void AFusedMultiplyAddIsRoundedOnceEverywhere()
    {
        const double X = 1 + 1.0 / (1 << 30), Lost = 1.0 / (1L << 60);
        Da2x4 x = Da2x4.Variable(0, X), one = Da2x4.Variable(1, 1);
        Assert.Equal(Lost, Da2x4.FusedMultiplyAdd(x, x, -(x * x)).ConstantPart);
        Assert.Equal(x * x + one, Da2x4.FusedMultiplyAdd(x, x, one));

        TaylorMap map = FusedTaylor(X);
        Assert.Equal([Lost, Lost, Lost, Lost], map.ConstantPart());
        Assert.Equal([0, X, X - 1, -1], map.Jacobian());

        Assert.All([false, true], vectorize =>
        {
            var options = new FilterOptions { Vectorize = vectorize, Correction = Correction.None };
            var filter = new OdeFlowFilter(new RoundingError(), [X], [0], options, [X, X]);
            filter.Predict(1);
            Assert.Equal(Lost, filter.Mean[0], 1e-3 * Lost);
        });
    }

    [Taylor(Order = 2, Outputs = 4)]
    private static void Fused(double x, Span<double> y)
    {
        const double X = 1 + 1.0 / (1 << 30);
        y[0] = Math.FusedMultiplyAdd(x, x, -(x * x));
        y[1] = Math.FusedMultiplyAdd(x, X, -(X * X));
        y[2] = Math.FusedMultiplyAdd(X, x, X - x - X * X);
        y[3] = Math.FusedMultiplyAdd(X, X, X - x - X * X);
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class RoundingError
    {
        [Dynamics(Discrete = true)]
        public static void Next(ReadOnlySpan<double> x, Span<double> next) => next[0] = Math.FusedMultiplyAdd(x[0], x[0], -(x[0] * x[0]));
    }

    [FilterModel(States = 1, Order = 3)]
    private sealed partial class Plain
    {
        [Dynamics]
        public static void Rates(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = -1 / x[0];

        [Measurement]
        public static double Square(ReadOnlySpan<double> x) => x[0] * x[0];
    }

    [FilterModel(States = 1, Order = 3)]
    private sealed partial class Disguised
    {
        public int Order { get; init; }

        [Dynamics]
        public void Rates(ReadOnlySpan<double> x, Span<double> rate) => rate[0] = -Reciprocal(x[0]);

        [Measurement]
        public double Square(ReadOnlySpan<double> x) => Math.FusedMultiplyAdd(x[0], 1 / Reciprocal(x[0]) - 1, x[0]);

        private double Reciprocal(double x)
        {
            int n = Order;
            double gamma = DaMath.Gamma(x) / DaMath.Gamma(x + 1) + Math.Exp(DaMath.LogGamma(x) - DaMath.LogGamma(x + 1));
            double digamma = DaMath.Digamma(x + 1) - DaMath.Digamma(x);
            double ordinary = DaMath.BesselJ(n + 1, x) * DaMath.BesselY(n, x) - DaMath.BesselJ(n, x) * DaMath.BesselY(n + 1, x);
            double modified = DaMath.BesselI(1, x) * DaMath.BesselK(0, x) + DaMath.BesselI(0, x) * DaMath.BesselK(1, x);
            return (gamma + digamma + Math.PI / 2 * ordinary + modified) / 5;
        }
    }
}
