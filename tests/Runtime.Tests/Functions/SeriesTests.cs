using System.Globalization;
using DaruffGen.CompilerServices;
using static DaruffGen.Tests.DaAssert;

namespace DaruffGen.Tests;

public class SeriesTests
{
    private static readonly string[][] Reference =
        [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference", "functions.csv")).Skip(1).Select(line => line.Split(','))];

    public static TheoryData<string> ReferenceFunctions => [.. Reference.Select(row => row[0]).Distinct()];

    [Theory]
    [MemberData(nameof(ReferenceFunctions))]
    public void EachCoefficientMatchesTheReference(string name)
    {
        Func<Da1x10, Da1x10> function = name == "Reciprocal" ? x => 1 / x : Find<Func<Da1x10, Da1x10>>(typeof(Da1x10), name, typeof(Da1x10));
        foreach (string[] row in Reference.Where(row => row[0] == name))
        {
            double[] numbers = [.. row.Skip(1).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
            Relative(numbers[1..], Coefficients(function(Da1x10.Variable(0, numbers[0]))), 1e-10);
            Relative(numbers[1..], Expand(Find<DaOperations.SeriesFunction>(typeof(Series), name, typeof(double), typeof(Span<double>)), numbers[0], 10), 1e-10);
        }
    }

    [Fact]
    public void TheConstantPartIsExactlyThePlainValue()
    {
        var functions = typeof(Da1x10).GetMethods().Where(method => method.IsStatic && !method.IsSpecialName && method.ReturnType == typeof(Da1x10))
            .Select(method => (method, plain: typeof(double).GetMethod(method.Name, [.. method.GetParameters().Select(_ => typeof(double))])))
            .Where(pair => pair.plain is not null && pair.method.GetParameters().All(parameter => parameter.ParameterType == typeof(Da1x10))).ToList();
        Assert.True(functions.Count > 50, $"Only {functions.Count} functions were found.");
        foreach ((var method, var plain) in functions)
        {
            double[] point = [.. new[] { method.Name == "Acosh" ? 1.3 : 0.3, 0.7, 1.9 }.Take(method.GetParameters().Length)];
            var result = (Da1x10)method.Invoke(null, [.. point.Select(value => (object)Da1x10.Variable(0, value))]);
            Assert.Equal((method.Name, plain.Invoke(null, [.. point.Cast<object>()])), (method.Name, result.ConstantPart));
        }
    }

    // From mpmath at 120 digits.
    [Theory]
    [InlineData("Tanh", 18, -1.8778821506584742e-39)]
    [InlineData("Tanh", 2, -1.1775256906780255e-13)]
    [InlineData("Tan", 1.5, 4.4634175434839345e+35)]
    [InlineData("Asin", 0.999, 7.775280063014938e+85)]
    [InlineData("Atan", 1000, -9.998346759415884e-94)]
    [InlineData("Asinh", -1000, 3.332558384481643e-92)]
    [InlineData("Acosh", 1.001, -7.775348267550674e+85)]
    [InlineData("Atanh", 1e-09, 1.0000000000000003e-09)]
    [InlineData("Erf", 3, 5.707358731824964e-16)]
    [InlineData("Sinc", 1e-09, -1.216125041553518e-34)]
    [InlineData("Sinc", -7, -1.0434164311794266e-34)]
    [InlineData("Sinc", 29, 9.025145331891649e-35)]
    [InlineData("Sinc", 100, 8.533639082601609e-36)]
    [InlineData("Cbrt", 5, -4.884995496787734e-24)]
    public void TheThirtiethCoefficientIsRight(string name, double at, double expected) =>
        Relative(expected, Expand(Find<DaOperations.SeriesFunction>(typeof(Series), name, typeof(double), typeof(Span<double>)), at, 30)[30], 1e-10);

    // From mpmath at 120 digits.
    [Theory]
    [InlineData(0.49, 0.4883317388114769)]
    [InlineData(0.5, 0.4795001221869535)]
    [InlineData(1.5, 0.033894853524689274)]
    [InlineData(6.2, 1.816675617238127e-18)]
    [InlineData(6.3, 5.124221687395715e-19)]
    [InlineData(25.1, 5.5149401896856385e-276)]
    public void TheTailOfTheErrorFunctionKeepsItsDigits(double x, double expected)
    {
        Relative(expected, DaMath.Erfc(x), 2e-15);
        Relative(expected - 1, DaMath.Erf(-x), 2e-15);
    }

    [Fact]
    public void TheSpecialFunctionsHaveTheirLimits()
    {
        double[] points = [double.NegativeInfinity, 0, double.PositiveInfinity, double.NaN];
        Assert.Equal([-1, 0, 1, double.NaN], points.Select(x => DaMath.Erf(x)));
        Assert.Equal([2, 1, 0, double.NaN], points.Select(x => DaMath.Erfc(x)));
        Assert.Equal([0, 1, 0, double.NaN], points.Select(x => DaMath.Sinc(x)));
    }

    [Theory]
    [InlineData(-90)]
    [InlineData(-3)]
    [InlineData(3.5)]
    [InlineData(30)]
    [InlineData(500)]
    public void StumpffFunctionsHaveTheirClosedForms(double at)
    {
        Da1x10 s = Da1x10.Variable(0, at), root = Da1x10.Sqrt(Da1x10.Abs(s));
        Da1x10 even = at > 0 ? Da1x10.Cos(root) : Da1x10.Cosh(root), odd = (at > 0 ? Da1x10.Sin(root) : Da1x10.Sinh(root)) / root;
        Da1x10[] expected = [even, odd, (1 - even) / s, (1 - odd) / s, (0.5 - (1 - even) / s) / s];
        for (int index = 0; index < expected.Length; index++)
        {
            double[] terms = Expand((x, result) => Series.Stumpff(x, index, result), at, 3);
            Relative(Coefficients(expected[index])[..4], terms, 1e-9);
            Assert.Equal(Series.Stumpff(at, index), terms[0]);
        }
    }

    [Fact]
    public void ARotationIsSmoothAtZeroAndRightAwayFromIt()
    {
        Da3x3 x = Da3x3.Variable(0), y = Da3x3.Variable(1), z = Da3x3.Variable(2), square = x * x + y * y + z * z;
        (Da3x3 X, Da3x3 Y, Da3x3 Z, Da3x3 W) q = DaMath.RotationExp(x, y, z);
        Close(x / 2 - x * square / 48, q.X, 1e-16);
        Close(1 - square / 8, q.W, 1e-16);
        Assert.Equal((0, 0, 0, 1), DaMath.RotationExp(0, 0, 0));

        (x, y, z) = (x + 2, y - 3, z + 6);
        Da3x3 angle = Da3x3.Sqrt(x * x + y * y + z * z), scale = Da3x3.Sin(angle / 2) / angle;
        q = DaMath.RotationExp(x, y, z);
        Assert.All([(scale * x, q.X), (scale * y, q.Y), (scale * z, q.Z), (Da3x3.Cos(angle / 2), q.W)], pair => Close(pair.Item1, pair.Item2));
        Assert.Equal(((double)q.X, (double)q.Y, (double)q.Z, (double)q.W), DaMath.RotationExp(2, -3, 6));
    }

    private static T Find<T>(Type type, string name, params Type[] parameters)
        where T : Delegate => type.GetMethod(name, parameters).CreateDelegate<T>();

    private static double[] Expand(DaOperations.SeriesFunction function, double at, int order)
    {
        var terms = new double[order + 1];
        double unit = function(at, terms);
        return [.. terms.Select((term, k) => term / Math.Pow(unit, k))];
    }
}
