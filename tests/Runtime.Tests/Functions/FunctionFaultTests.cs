using DaruffGen.CompilerServices;
using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

/// <summary>The points at which Taylor arithmetic tends to go wrong.</summary>
public class FunctionFaultTests
{
    private static readonly Da2x4 Dx = Da2x4.Variable(0), Dy = Da2x4.Variable(1);

    [Theory]
    [InlineData(0)]
    [InlineData(-2)]
    [InlineData(1e-200)]
    public void WholePowersAreProducts(double at)
    {
        Da2x4 x = at + Dx + Dx * Dy, product = 1;
        for (int n = 0; n <= 6; n++, product *= x)
        {
            Assert.Equal(product, Da2x4.Pow(x, n));
        }
    }

    [Fact]
    public void NegativeWholePowersOfANegativeBaseAreQuotients()
    {
        Da2x4 x = Dx - 2;
        Close(1 / (x * x * x), Da2x4.Pow(x, -3), 1e-15);
        Assert.Equal(Dx, Da2x4.RootN(Dx, 1));
    }

    [Fact]
    public void AConstantBaseTakesAnyExponent()
    {
        Close(Da2x4.Exp2(Dx - 1), Da2x4.Pow(2, Dx - 1), 1e-15);
        Assert.Equal(Da2x4.Zero, Da2x4.Pow(0, Dx + 2));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    [InlineData(-1, 0)]
    [InlineData(-1, -0.0)]
    [InlineData(0, -1)]
    [InlineData(3, 4)]
    [InlineData(-3, 4)]
    [InlineData(-3, -4)]
    [InlineData(3, -4)]
    [InlineData(1, 1e-20)]
    public void Atan2AndHypotHaveTheirClosedForms(double x, double y)
    {
        Da2x4 left = Da2x4.Variable(0, x), up = Da2x4.Variable(1, y), angle = Da2x4.Atan2(up, left), size = Da2x4.Hypot(left, up);
        double r2 = x * x + y * y, r4 = r2 * r2, r3 = r2 * Math.Sqrt(r2);
        Relative([Math.Atan2(y, x), -y / r2, x / r2, x * y / r4, (y * y - x * x) / r4, -x * y / r4], Coefficients(angle)[..6]);
        Relative([y * y / r3, -x * y / r3, -x * y / r3, x * x / r3], size.Hessian());
    }

    [Theory]
    [InlineData(1e300)]
    [InlineData(1e-300)]
    public void TheScaleOfTheOperandsDoesNotMatter(double scale)
    {
        Da2x4 x = 3 + Dx, y = 4 + Dy;
        Close(Da2x4.Atan2(y, x), Da2x4.Atan2(scale * y, scale * x));
        Close(Da2x4.Hypot(x, y), Da2x4.Hypot(scale * x, scale * y) / scale);
        Close(x / y, scale * x / (scale * y));
        Close(Da2x4.Sqrt(x), Da2x4.Sqrt(scale * x) / Math.Sqrt(scale));
        Close(Da2x4.Log(x), Da2x4.Log(scale * x) - Math.Log(scale));
        Close(1 / x, Da2x4.Pow(scale * x, -1) * scale);
    }

    [Fact]
    public void SmallCoefficientsAreKept()
    {
        const double Mu = 3.986e14, R = 7e6;
        Da2x20 r = Da2x20.Variable(0, R), quotient = -Mu / (r * r), power = -Mu * r * Da2x20.Pow(r * r, -1.5);
        for (int k = 0; k <= 20; k++)
        {
            double expected = -Mu / (R * R) * (k + 1) * Math.Pow(-R, -k);
            Relative(expected, quotient.Coefficient(k, 0), 1e-8);
            Relative(expected, power.Coefficient(k, 0), 1e-8);
        }
    }

    [Theory]
    [InlineData("Sqrt", 0)]
    [InlineData("Sqrt", -1)]
    [InlineData("Cbrt", 0)]
    [InlineData("Log", 0)]
    [InlineData("Log10", -1)]
    [InlineData("Abs", 0)]
    [InlineData("Acos", 1)]
    [InlineData("Asin", -1)]
    [InlineData("Asin", 2)]
    [InlineData("Acosh", 1)]
    [InlineData("Acosh", -2)]
    [InlineData("Atanh", 1)]
    [InlineData("Atanh", 2)]
    [InlineData("TanPi", 0.5)]
    [InlineData("Exp", 1000)]
    public void APointWithNoExpansionIsNamedUnlessTheOperandIsConstant(string name, double at)
    {
        var function = typeof(Da5x1).GetMethod(name, [typeof(Da5x1)]).CreateDelegate<Func<Da5x1, Da5x1>>();
        var plain = typeof(double).GetMethod(name, [typeof(double)]).CreateDelegate<Func<double, double>>();
        string message = Assert.Throws<ExpansionException>(() => function(Da5x1.Variable(3, at))).Message;
        Assert.Equal(FormattableString.Invariant($"{name} has no Taylor expansion at {at}."), message);
        Assert.Equal<Da5x1>(plain(at), function(at));
    }

    [Fact]
    public void SoIsAPairOfPoints()
    {
        static void Check(string name, Func<Da2x4, Da2x4, Da2x4> function, double a, double b, double plain)
        {
            string message = Assert.Throws<ExpansionException>(() => function(a + Dx, b + Dy)).Message;
            Assert.Equal(FormattableString.Invariant($"{name} has no Taylor expansion at ({a}, {b})."), message);
            Assert.Equal<Da2x4>(plain, function(a, b));
        }

        Check("Division", (a, b) => a / b, 1, 0, double.PositiveInfinity);
        Check("Division", (a, b) => a / (double)b, -1, 0, double.NegativeInfinity);
        Check("Remainder", (a, b) => a % b, 1, 0, double.NaN);
        Check("Atan2", Da2x4.Atan2, 0, 0, 0);
        Check("Hypot", Da2x4.Hypot, 0, 0, 0);
        Check("Min", Da2x4.Min, 1, 1, 1);
        Check("Max", Da2x4.Max, 1, 1, 1);
        Check("MaxMagnitude", Da2x4.MaxMagnitude, -1, 1, 1);
        Check("Pow", Da2x4.Pow, -2, 2, 4);
        Check("Pow", Da2x4.Pow, 0, 2, 0);
        Check("Pow", (a, b) => Da2x4.Pow(a, (double)b), 0, 2.5, 0);
        Check("Pow", (a, b) => Da2x4.Pow(a, (double)b), 0, -1, double.PositiveInfinity);
        Check("Pow", (a, b) => Da2x4.Pow(a, (double)b), -2, 0.5, double.NaN);
    }

    [Fact]
    public void PiecewiseFunctionsFollowThePieceOfThePoint()
    {
        Da2x4 x = Dx - 7.5, y = Dy + 2;
        Assert.Equal([-x, x, y, x, y, x], [Da2x4.Abs(x), Da2x4.Min(x, y), Da2x4.Max(x, y), Da2x4.Max(x, x), Da2x4.MinMagnitude(x, y), Da2x4.MaxMagnitude(x, y)]);
        Assert.Equal([x + 3 * y, x + 4 * y, x + 2 * Math.PI], [x % y, Da2x4.Ieee754Remainder(x, y), DaMath.WrapAngle(x)]);
        Assert.Equal([-8, -7, -8, -7], [Da2x4.Floor(x), Da2x4.Ceiling(x), Da2x4.Round(x), Da2x4.Truncate(x)]);
        Assert.Equal([y, 1, x, -y, 8 * y], [Da2x4.Clamp(y, 0, 3), Da2x4.Clamp(y, 0, 1), Da2x4.Clamp(-9, x, y), Da2x4.CopySign(y, x), Da2x4.ScaleB(y, 3)]);
    }

    // The generated kernels carry the place of a fault in the payload.
    [Fact]
    public void ANaNInAHigherTermKeepsItsPayload()
    {
        const long Payload = 0x7FF8_0000_0000_1234;
        var algebra = new LoopAlgebra(1, 3);
        double nan = BitConverter.Int64BitsToDouble(Payload);
        double[] marked = [2, nan, nan, nan], clean = [1.5, 1, 0, 0], result = new double[4];
        DaOperations.BinaryFunction[] functions = [Elementary.Divide, Elementary.Pow, Elementary.Atan2, Elementary.Hypot, Elementary.Max, Elementary.Remainder];
        Assert.All(functions, function =>
        {
            Assert.True(function(algebra, marked, clean, result) && double.IsFinite(result[0]));
            Assert.Equal(Payload, BitConverter.DoubleToInt64Bits(result[1]) & long.MaxValue);
        });
        Assert.True(Elementary.Min(algebra, marked, clean, result));
        Assert.Equal(clean, result);
    }
}
