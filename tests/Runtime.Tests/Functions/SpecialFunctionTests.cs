using System.Globalization;
using System.Reflection;
using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

public partial class SpecialFunctionTests
{
    private const double Infinity = double.PositiveInfinity, NaN = double.NaN;

    [Theory]
    [InlineData("special.csv")]
    [InlineData("special-far.csv")]
    public void EachCoefficientMatchesTheReference(string file)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference", file)).Select(line => line.Split(','))];
        int[] degrees = [.. rows[0].Skip(2).Select(column => (int)Parse(column[1..]))];
        Assert.True(rows.Length > 30);
        Assert.All(rows.Skip(1), row =>
        {
            double at = Parse(row[1]);
            Da1x30 result = Call(typeof(Da1x30), row[0], Da1x30.Variable(0, at));
            Relative([.. row.Skip(2).Select(Parse)], [.. degrees.Select(degree => result.Coefficient(degree))], 1e-10);
            Assert.Equal(Call(typeof(DaMath), row[0], at), result.ConstantPart);
        });
    }

    [Fact]
    public void GammaGivesExactFactorials()
    {
        double factorial = 1;
        for (int n = 1; n <= 23; factorial *= n++)
        {
            Assert.Equal(factorial, DaMath.Gamma(n));
        }
    }

    [Fact]
    public void TheEndsOfTheDomainsHaveTheirLimits()
    {
        double[] points = [-Infinity, -2, 0, Infinity, NaN];
        Assert.Equal([NaN, NaN, Infinity, Infinity, NaN], points.Select(x => DaMath.Gamma(x)));
        Assert.Equal([Infinity, Infinity, Infinity, Infinity, NaN], points.Select(x => DaMath.LogGamma(x)));
        Assert.Equal([NaN, NaN, -Infinity, Infinity, NaN], points.Select(x => DaMath.Digamma(x)));
        Assert.Equal([NaN, NaN, Infinity, 0, NaN], points.Select(x => DaMath.BesselY(-1, x)));
        Assert.Equal([NaN, NaN, Infinity, 0, NaN], points.Select(x => DaMath.BesselK(0, x)));

        points = [-Infinity, 0, Infinity, NaN];
        Assert.Equal([0, 1, 0, NaN], points.Select(x => DaMath.BesselJ(0, x)));
        Assert.Equal([-Infinity, 0, Infinity, NaN], points.Select(x => DaMath.BesselI(3, x)));
    }

    [Fact]
    public void ValuesOutOfRangeOverflowAndUnderflow()
    {
        Assert.Equal([Infinity, 0], [DaMath.Gamma(171.7), DaMath.Gamma(-200.5)]);
        Assert.Equal([Infinity, 0], [DaMath.BesselI(0, 1e300), DaMath.BesselK(0, 1e300)]);
        Assert.All([int.MinValue, 400, int.MaxValue], n => Assert.Equal(
            [0, -Infinity, 0, Infinity], [DaMath.BesselJ(n, 3), DaMath.BesselY(n, 3), DaMath.BesselI(n, 3), DaMath.BesselK(n, 3)]));
    }

    [Fact]
    public void JAndIHaveTheirPowerSeriesAtZero()
    {
        Da1x10 x = Da1x10.Variable(0);
        Relative([1, 0, -1.0 / 4, 0, 1.0 / 64], Coefficients(DaMath.BesselJ(0, x))[..5]);
        Relative([0, 0, 0, -1.0 / 48, 0, 1.0 / 768], Coefficients(DaMath.BesselJ(-3, x))[..6]);
        Relative([0, 1.0 / 2, 0, 1.0 / 16], Coefficients(DaMath.BesselI(1, x))[..4]);
    }

    [Theory]
    [InlineData("Gamma", 0)]
    [InlineData("Gamma", -3)]
    [InlineData("Gamma", 200)]
    [InlineData("LogGamma", -1)]
    [InlineData("Digamma", 0)]
    [InlineData("BesselY0", 0)]
    [InlineData("BesselY2", -1)]
    [InlineData("BesselK1", 0)]
    [InlineData("BesselI0", 800)]
    public void APointWithNoExpansionThrowsUnlessTheOperandIsConstant(string name, double at)
    {
        Assert.Throws<ExpansionException>(() => Call(typeof(Da5x1), name, Da5x1.Variable(0, at)));
        Assert.Equal<Da5x1>(Call(typeof(DaMath), name, at), Call<Da5x1>(typeof(Da5x1), name, at));
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    // The name of a Bessel function ends in its order.
    private static T Call<T>(Type host, string name, T x)
    {
        string method = string.Concat(name.TakeWhile(char.IsLetter));
        object[] arguments = method == name ? [x] : [(int)Parse(name[method.Length..]), x];
        MethodInfo function = host.GetMethod(method, Type.GetTypeArray(arguments));
        return (T)function.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }

    [DifferentialAlgebra(Variables = 1, Order = 30)]
    private partial struct Da1x30;
}
