using System.Numerics;
using System.Reflection;

namespace DaruffGen.Generator.Tests;

/// <summary>Holds values to .NET's, and coefficients to Cauchy's integral of .NET's function.</summary>
public class ComplexTests
{
    private const int Order = 3;

    private static readonly Dictionary<string, string> Analytic = new()
    {
        ["Arithmetic"] = "(2 * z - 1) / (z * z + 9) + 3 / (5 - z) - +z / 4 + Complex.Divide(Complex.Add(z, 1), Complex.ImaginaryOne)",
        ["Reciprocal"] = "Complex.Reciprocal(z)",
        ["Exp"] = "Complex.Exp(z)",
        ["Log"] = "Complex.Log(z) + Complex.Log10(z) + Complex.Log(z, 3)",
        ["Sqrt"] = "Complex.Sqrt(z)",
        ["Cube"] = "Complex.Pow(z, 3)",
        ["Setting"] = "Complex.Pow(z, Power)",
        ["Fraction"] = "Complex.Pow(z, 2.5) + Complex.Pow(z, -2)",
        ["Tower"] = "Complex.Pow(z, z)",
        ["Waves"] = "Complex.Sin(z) + 2 * Complex.Cos(z) + 3 * Complex.Sinh(z) + 4 * Complex.Cosh(z)",
        ["Tan"] = "Complex.Tan(z)",
        ["Tanh"] = "Complex.Tanh(z)",
        ["Asin"] = "Complex.Asin(z)",
        ["Acos"] = "Complex.Acos(z)",
        ["Atan"] = "Complex.Atan(z)",
        ["Polar"] = "Complex.FromPolarCoordinates(z.Magnitude, z.Phase) * Complex.Conjugate(Complex.Conjugate(z))",
        ["Generic"] = "Horner(z) + Complex.CreateChecked(z) + Complex.CreateChecked(x) + y * Complex.ImaginaryOne",
        ["Mixed"] = "z * Gain + Source.Impedance(2) * z * z + (Complex)BigInteger.One + Source.Size(Gain * 2)",
    };

    private static readonly Complex[] Points =
    [
        new(0.5, 0), new(2, 0), new(-0.5, 0), new(-2, 0), new(0, 0.5), new(0, -0.5), new(0, 2), new(0, -2),
        new(0.7, 0.4), new(-1.3, 0.6), new(-0.4, -1.7), new(1, -1),
    ];

    private static readonly ClassLibrary Other = new("Other", """
        using System.Numerics;
        public static class Source
        {
            public static Complex Impedance(double w) => new(1, w);
            public static double Size(Complex z) => z.Magnitude;
        }
        """);

    private static readonly Lazy<Assembly> Models = new(() => ClassLibrary.Load(ClassLibrary.Use(Source(), Other.Package), Other));

    public static TheoryData<string> Names => [.. Analytic.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AFunctionHasTheValuesOfDotNetAndItsDerivatives(string name)
    {
        CompiledModel model = CompiledModel.Load(Models.Value, "M", name);
        foreach (Complex point in Points)
        {
            TaylorMap map = model.Expand(point.Real, point.Imaginary);
            AssertClose(Plain(model, point), Coefficient(map, 0, 0), 1e-13, point);
            if (Cauchy(model, point) is { } series)
            {
                AssertSeries(series, map, point);
            }
        }
    }

    [Theory]
    [InlineData("Cube", 0)]
    [InlineData("Cube", 1e-9)]
    [InlineData("Setting", 0)]
    [InlineData("Setting", 1e-9)]
    public void AWholePowerIsExactAtAndNearZero(string name, double x) =>
        AssertSeries([x * x * x, 3 * x * x, 3 * x, 1], CompiledModel.Load(Models.Value, "M", name).Expand(x, 0), x);

    [Theory]
    [InlineData("Sqrt", 0)]
    [InlineData("Reciprocal", 0)]
    [InlineData("Fraction", 0)]
    [InlineData("Asin", 1)]
    public void ASingularPointHasNoExpansion(string name, double x) =>
        Assert.Throws<ExpansionException>(() => CompiledModel.Load(Models.Value, "M", name).Expand(x, 0));

    [Fact]
    public void OnACutTheSeriesIsThatOfTheSideThatDotNetTakes() =>
        AssertSeries(
            [new(0, 2), new(0, -0.25), new(0, -1 / 64.0), new(0, -1 / 512.0)],
            CompiledModel.Load(Models.Value, "M", "Sqrt").Expand(-4, 0),
            -4);

    [Fact]
    public void AModelThatKeepsTheStateOutOfComplexCallsTheRealType()
    {
        const string Model = "partial class M { [Taylor(Order = 1)] double F(double x) => x * System.Numerics.Complex.Sqrt(2).Real; }";

        Assert.Contains("global::System.Numerics.Complex.Sqrt(", Harness.Generate(Model).Text);
    }

    [Fact]
    public void ASensorOnComplexNumbersMovesParticlesAsItsRealFormDoes()
    {
        const string Source = """
            using System.Numerics;
            [FilterModel(States = 2, Order = 2)]
            public partial class M
            {
                [Measurement] double Turned(ReadOnlySpan<double> x) => Complex.Pow(Complex.Sqrt(new(x[0], x[1])), 4).Real;
                [Measurement] double Real(ReadOnlySpan<double> x) => x[0] * x[0] - x[1] * x[1];

                public static double Mean(bool isComplex)
                {
                    M model = new();
                    var options = new FilterOptions { Seed = 1, Correction = Correction.None };
                    var filter = new OdeFlowFilter(model, [2, 0], [0.01, 0, 0, 0.01], options);
                    filter.Update(isComplex ? model.TurnedSensor([0.04]) : model.RealSensor([0.04]), [4.5]);
                    return filter.Mean[0];
                }
            }
            """;
        Func<bool, double> mean = Harness.Generate(Source).Load().GetType("M").GetMethod("Mean").CreateDelegate<Func<bool, double>>();

        Assert.InRange(mean(false), 2.05, 2.15);
        Assert.Equal(mean(false), mean(true), 1e-8);
    }

    private static string Source() => $$"""
        using System.Numerics;
        partial class M
        {
            public double Power = 3;
            public Complex Gain = new(2, -1);
            static T Horner<T>(T z) where T : INumberBase<T> => (z * T.CreateChecked(0.5) + T.One) * z + checked(-z * z / z - T.Zero)
                + T.Abs(T.CreateChecked(-2));
            {{string.Concat(Analytic.Select(function => Method(function.Key, function.Value)))}}
        }
        """;

    private static string Method(string name, string expression) => $$"""
        [Taylor(Order = {{Order}}, Variables = 2, Outputs = 2)]
        void {{name}}(ReadOnlySpan<double> p, Span<double> w)
        {
            (double x, double y) = (p[0], p[1]);
            Complex z = new(x, y), f = {{expression}};
            (w[0], w[1]) = (f.Real, f.Imaginary);
        }

        """;

    private static Complex Plain(CompiledModel model, Complex z) => model.Plain(z.Real, z.Imaginary) is var w ? new(w[0], w[1]) : default;

    private static Complex Coefficient(TaylorMap map, int i, int j) => new(map.Coefficient(0, i, j), map.Coefficient(1, i, j));

    // Null on a cut, where the mean over a circle is not the value at its centre.
    private static Complex[] Cauchy(CompiledModel model, Complex centre)
    {
        const int Samples = 32;
        Complex[] offsets =
            [.. Enumerable.Range(0, Samples).Select(k => Complex.FromPolarCoordinates(0.1, Math.Tau * (k + 0.5) / Samples))];
        Complex[] series = new Complex[Order + 1];
        foreach (Complex offset in offsets)
        {
            for (int n = 0; n <= Order; n++)
            {
                series[n] += Plain(model, centre + offset) / Complex.Pow(offset, n) / Samples;
            }
        }

        bool isOnAxis = centre.Real == 0 || centre.Imaginary == 0;
        return isOnAxis && (series[0] - Plain(model, centre)).Magnitude > 1e-3 ? null : series;
    }

    // The term of dx^i dy^j in c (dx + i dy)^n.
    private static void AssertSeries(Complex[] series, TaylorMap map, Complex point)
    {
        for (int n = 0; n <= Order; n++)
        {
            Complex term = series[n];
            for (int j = 0; j <= n; j++)
            {
                AssertClose(term, Coefficient(map, n - j, j), 1e-10, point);
                term *= Complex.ImaginaryOne * (n - j) / (j + 1);
            }
        }
    }

    private static void AssertClose(Complex expected, Complex actual, double tolerance, Complex point) =>
        Assert.True((expected - actual).Magnitude <= tolerance * (1 + expected.Magnitude), $"{actual} is not {expected} at {point}");
}
