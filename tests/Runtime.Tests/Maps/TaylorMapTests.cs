using CsCheck;
using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

public class TaylorMapTests
{
    private static readonly Da2x8 Dx = Da2x8.Variable(0), Dy = Da2x8.Variable(1);
    private static readonly TaylorMap Polar = TaylorMap.From(Da2x8.Hypot(3 + Dx, 4 + Dy), Da2x8.Atan2(4 + Dy, 3 + Dx));

    [Fact]
    public void AMapEvaluatesNearItsPoint()
    {
        double[] point = [0.02, -0.03];
        Polar.Evaluate(point, point);
        Relative([double.Hypot(3.02, 3.97), Math.Atan2(3.97, 3.02)], point, 1e-15);
        Assert.Equal([5, Math.Atan2(4, 3)], Polar.ConstantPart());
        Assert.Equal((2, 2, 8), (Polar.Outputs, Polar.Variables, Polar.Order));
        Relative([0.6, 0.8, -0.16, 0.12], Polar.Jacobian());
        Relative([24.0 / 625, 7.0 / 625, 7.0 / 625, -24.0 / 625], Polar.Hessian(1));
        Relative(7.0 / 625, Polar.Coefficient(1, 1, 1));
    }

    [Fact]
    public void CalculusActsOnEachOutput()
    {
        static void Check(TaylorMap map, params Da2x8[] expected) => Assert.Equal(expected, map.ToArray<Da2x8>());

        TaylorMap map = TaylorMap.From(1 + 3 * Dx * Dx * Dy, 2 * Dy);
        Check(map.Derivative(0), 6 * Dx * Dy, 0);
        Check(map.Integral(1), Dy + 1.5 * Dx * Dx * Dy * Dy, Dy * Dy);
        Check(map.Substitute(0, 2), 1 + 12 * Dy, 2 * Dy);
        Check(map.Truncated(2), 1, 2 * Dy);
        Check(map.Truncated(0), 1, 0);
        Check(map.WithoutConstantPart() * 2 - map + -map, -2, 0);
        Assert.Equal([1, 2, 8], [map.Truncated(0).Order, map.Truncated(2).Order, map.Truncated(99).Order]);
        Assert.Equal("[0] = 1 + 3 dx0^2 dx1\n[1] = 2 dx1", map.ToString());
    }

    [Fact]
    public void CompositionIsTheChainRule()
    {
        static T[] Outer<T>(T a, T b, T c)
            where T : unmanaged, IDifferentialAlgebra<T> => [T.Sin(a * b) + c, T.Exp(c) / b];

        Da2x8[] inner = [Da2x8.Exp(Dx - Dy), 2 + Dx * Dy, Da2x8.Sin(Dy)];
        TaylorMap outer = TaylorMap.From(Outer(Da3x3.Variable(0, 1), Da3x3.Variable(1, 2), Da3x3.Variable(2, 0)));
        TaylorMap composed = outer.Compose(TaylorMap.From(inner).WithoutConstantPart());
        Assert.Equal((2, 2, 3), (composed.Outputs, composed.Variables, composed.Order));
        Assert.All(Outer(inner[0], inner[1], inner[2]), (expected, i) => Close(expected.Truncated(3), composed.ToArray<Da2x8>()[i]));
    }

    [Fact]
    public void CompositionTakesConstantPartsAsDeviations()
    {
        Da2x8 a = 2 + Dy, b = Dx - 1;
        Assert.Equal(a * a * b + 5, (Dx * Dx * Dy + 5).Compose(a, b));
    }

    [Fact]
    public void TheInverseOfPolarCoordinatesIsCartesian()
    {
        Da2x8 radius = 5 + Dx, angle = Math.Atan2(4, 3) + Dy;
        Da2x8[] inverse = Polar.Invert().ToArray<Da2x8>();
        Close(radius * Da2x8.Cos(angle) - 3, inverse[0]);
        Close(radius * Da2x8.Sin(angle) - 4, inverse[1]);
    }

    [Fact]
    public void AnInverseUndoesAMapInAnyUnits() => Polynomials<Da3x3>(-1, 1).Array[3].Always(noise =>
    {
        double[] units = [1e-12, 1, 1e9];
        Da3x3[] identity = [.. units.Select((_, i) => Da3x3.Variable(i))], scaled = [.. identity.Select((x, i) => x / units[i])];
        Da3x3[] map = [.. noise.Select((x, i) => (x + identity[(i + 1) % 3]).Compose(scaled) * units[2 - i])];
        Da3x3[] roundTrip = TaylorMap.From(map.Invert()).Compose(TaylorMap.From(map).WithoutConstantPart()).ToArray<Da3x3>();
        Assert.All(identity, (x, i) => Close(x, roundTrip[i].Compose([.. identity.Select((y, j) => y * units[j])]) / units[i]));
    });

    [Fact]
    public void AMapWithNoInverseIsRefused()
    {
        Assert.Contains("singular", Assert.Throws<ExpansionException>(() => TaylorMap.From(0.1 * Dx + 0.7 * Dy, 0.3 * Dx + 2.1 * Dy).Invert()).Message);
        Assert.Throws<ExpansionException>(() => TaylorMap.From(Dx, Dy * Dy).Invert());
        Assert.Throws<InvalidOperationException>(() => TaylorMap.From(Dx).Invert());
    }

    [Fact]
    public void NormsAndBoundsGoTermByTerm()
    {
        Da2x8 p = 1 - 2 * Dx + 3 * Dy * Dy - 4 * Dx * Dy - Dx * Dx * Dy * Dy;
        Assert.Equal([1, 2, 7, 0, 1, 0, 0, 0, 0], p.NormsByOrder());
        Assert.Equal((-6, 10), p.Bounds());
        Assert.Equal((-5, 18), p.Bounds(0.5, 2));
    }

    [Fact]
    public void TheConvergenceRadiusIsTheDistanceToAPole()
    {
        Da2x8 far = 1 / (1 - Dx / 4), near = 1 / (1 + (Dx + Dy) * (Dx + Dy));
        Relative(4, far.ConvergenceRadius());
        Relative(4 * 0.1, far.ConvergenceRadius(tolerance: 1e-9));
        Relative(0.5, TaylorMap.From(far, near, Dx).ConvergenceRadius());
        Assert.Equal(double.PositiveInfinity, (1 + Dx).ConvergenceRadius());
    }

    [Fact]
    public void GaussianMomentsObeyIsserlis()
    {
        const double A = 2, B = 0.5, C = -0.6;
        (double[] mean, double[] covariance) = TaylorMap.From(1 + Dx, Dx * Dy, Dy * Dy * Dy + Dx * Dx).GaussianMoments([A, C, C, B]);
        Relative([1, C, A], mean);
        double[] expected = [A, 0, 3 * B * C, 0, A * B + C * C, 2 * A * C, 3 * B * C, 2 * A * C, 15 * B * B * B + 2 * A * A];
        Assert.Equal(expected, covariance, (x, y) => Math.Abs(x - y) < 1e-14);
    }

    [Fact]
    public void GaussianMomentsReachTwiceTheOrderAndTakeASingularCovariance()
    {
        // Both variables are the same standard normal, whose 8th and 16th moments are 7!! and 15!!.
        (double mean, double variance) = (Da2x8.Pow(Dx, 5) * Da2x8.Pow(Dy, 3)).GaussianMoments([1, 1, 1, 1]);
        Relative([105, 2027025 - 105 * 105], [mean, variance]);
    }

    [Fact]
    public void GaussianMomentsOfAQuadraticFormFollowItsTraces() => Polynomials<Da10x2>(1, 2).Always(x =>
    {
        const int N = 10;
        double[] p = [.. Enumerable.Range(0, N * N).Select(k => Math.Pow(0.3, Math.Abs(k / N - k % N)))], g = x.Gradient(), h = x.Hessian();
        double Sum(Func<int, int, double> term) => Enumerable.Range(0, N * N).Sum(k => term(k / N, k % N));
        double Hp(int i, int j) => Enumerable.Range(0, N).Sum(k => h[i * N + k] * p[k * N + j]);
        (double mean, double variance) = x.GaussianMoments(p);
        Relative(x.ConstantPart + Sum((i, j) => h[i * N + j] * p[j * N + i]) / 2, mean);
        Relative(Sum((i, j) => g[i] * p[i * N + j] * g[j] + Hp(i, j) * Hp(j, i) / 2), variance);
    });

    [Fact]
    public void BadArgumentsAreRefusedByName()
    {
        Assert.Throws<ArgumentOutOfRangeException>("output", () => Polar.Coefficient(2, 0, 0));
        Assert.Throws<ArgumentException>("deviation", () => Polar.Evaluate([1]));
        Assert.Throws<ArgumentException>("result", () => Polar.Evaluate([1, 2], new double[3]));
        Assert.Throws<ArgumentException>("inner", () => Polar.Compose(TaylorMap.From(Dx)));
        Assert.Throws<ArgumentException>("radii", () => Polar.Bounds(0, 1, double.NaN));
        Assert.Throws<ArgumentException>("covariance", () => Polar.GaussianMoments([1, 2, 2, 1]));
        Assert.Throws<ArgumentException>("outputs", () => TaylorMap.From<Da2x8>());
        Assert.Throws<ArgumentOutOfRangeException>("tolerance", () => Polar.ConvergenceRadius(0));
        Assert.Throws<ArgumentException>(() => Polar.ToArray<Da3x3>());
        Assert.Throws<ArgumentException>(() => Polar + Polar.Truncated(2));
        Assert.Throws<InvalidOperationException>(() => Polar.Truncated(1).Hessian(0));
    }
}
