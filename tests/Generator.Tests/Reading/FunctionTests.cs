using System.Globalization;
using System.Reflection;

namespace DaruffGen.Generator.Tests;

public class FunctionTests
{
    private static readonly string[] WithoutDerivative = ["BitIncrement", "BitDecrement", "Frozen"];

    [Fact]
    public void EachFunctionMatchesTheReferenceCoefficients()
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference", "functions.csv")).Skip(1).Select(line => line.Split(','))];
        IEnumerable<string> calls = rows.Select((row, i) => $"y[{i}] = {row[0] switch
        {
            "Reciprocal" => "1 / ",
            "Erf" or "Erfc" or "Sinc" => $"DaMath.{row[0]}",
            _ => $"{(i % 2 == 0 ? "Math" : "double")}.{row[0]}",
        }}({row[1]} + x);");

        TaylorMap map = Load($"[Taylor(Order = 10, Outputs = {rows.Length})] static void F(double x, Span<double> y) {{ {string.Concat(calls)} }}").Expand(0);

        Assert.Equal(44, rows.Length);
        Assert.All(rows.Index(), row => Assert.All(row.Item.Skip(2).Select(text => double.Parse(text, CultureInfo.InvariantCulture)).Index(), expected =>
            Assert.Equal(expected.Item, map.Coefficient(row.Index, expected.Index), 1e-10 * Math.Abs(expected.Item))));
    }

    [Fact]
    public void SoDoesEachSpecialFunction()
    {
        string file = Path.Combine(AppContext.BaseDirectory, "reference", "special.csv");
        string[][] rows = [.. File.ReadLines(file).Skip(1).Select(line => line.Split(','))];
        IEnumerable<string> calls = rows.Select((row, i) => char.IsDigit(row[0][^1])
            ? $"y[{i}] = DaMath.{row[0][..^1]}(Zero + {row[0][^1]}, {row[1]} + x);"
            : $"y[{i}] = DaMath.{row[0]}({row[1]} + x);");
        string method = $"[Taylor(Order = 8, Outputs = {rows.Length})] void F(double x, Span<double> y) {{ {string.Concat(calls)} }}";

        TaylorMap map = Load($"public int Zero {{ get; set; }} {method}").Expand(0);

        Assert.Equal(30, rows.Length);
        foreach ((int output, string[] row) in rows.Index())
        {
            foreach ((int degree, double expected) in row.Skip(2).Select(text => double.Parse(text, CultureInfo.InvariantCulture)).Index())
            {
                Assert.Equal(expected, map.Coefficient(output, degree), 1e-10 * Math.Abs(expected));
            }
        }
    }

    [Theory]
    [InlineData("DaMath.Gamma(x)", -2, "Gamma")]
    [InlineData("DaMath.BesselK(2, x)", 0, "BesselK")]
    public void APoleIsNamed(string call, double at, string name)
    {
        CompiledModel model = Load($"[Taylor(Order = 2)] static double F(double x) => {call};");
        Assert.StartsWith(name, Assert.Throws<ExpansionException>(() => model.Expand(at)).Message);
    }

    [Theory]
    [InlineData("Math.Log(x, 1)")]
    [InlineData("Math.Log(x, 0)")]
    public void ALogarithmToAnImpossibleBaseIsNotANumber(string call) =>
        Assert.Equal(double.NaN, Load($"[Taylor(Order = 2)] static double F(double x) => {call};").Expand(2).Coefficient(0, 0));

    // The runtime cannot use the graph's formulas for these two, so this holds its own to them.
    [Fact]
    public void AnglesAndRotationsHaveTheBitsOfThePlainOnes()
    {
        CompiledModel model = Load("""
            [Taylor(Order = 2, Outputs = 5)]
            static void F(double a, double b, double c, Span<double> y)
            {
                (y[0], y[1], y[2], y[3]) = DaMath.RotationExp(a, b, c);
                y[4] = DaMath.WrapAngle(c);
            }
            """);
        Assert.Equal(model.Plain(0.5, -2, 7), model.Expand(0.5, -2, 7).ConstantPart());
    }

    [Fact]
    public void EveryRealFunctionOfMathAndDoubleFollowsThePlainOne()
    {
        // Found by reflection, so that a function which .NET adds is noticed.
        MethodInfo[] functions =
        [
            .. new[] { typeof(Math), typeof(double), typeof(DaMath) }.SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static)).Where(method =>
                method.ReturnType == typeof(double) && !method.IsSpecialName && !WithoutDerivative.Contains(method.Name)
                && method.GetParameters().All(parameter => parameter.ParameterType == typeof(double))),
        ];
        IEnumerable<string> calls = functions.Select((method, i) =>
            $"y[{i}] = {method.DeclaringType}.{method.Name}({(method.Name == "Acosh" ? "1 + " : "")}{string.Join(", ", method.GetParameters().Select(parameter => $"x[{parameter.Position}]"))});");
        CompiledModel model = Load($"[Taylor(Order = 3, Variables = 3, Outputs = {functions.Length})] static void F(ReadOnlySpan<double> x, Span<double> y) {{ {string.Concat(calls)} }}");

        double[] point = [0.7, 0.3, 0.9], deviation = [1e-5, -2e-5, 3e-5];
        double[] expected = model.Plain([.. point.Zip(deviation, (x, dx) => x + dx)]), actual = model.Expand(point).Evaluate(deviation);

        Assert.InRange(functions.Length, 90, 200);
        Assert.All(functions.Index(), function => Assert.Equal(expected[function.Index], actual[function.Index], function.Item.Name.StartsWith("Reciprocal", StringComparison.Ordinal) ? 1e-2 : 1e-13));
    }

    private static CompiledModel Load(string member) => CompiledModel.Load(Harness.Generate($"partial class M {{ {member} }}").Load(), "M", "F");
}
