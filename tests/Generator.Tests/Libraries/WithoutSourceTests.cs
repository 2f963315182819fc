using System.Globalization;

namespace DaruffGen.Generator.Tests;

/// <summary>The state in a library that shares no source.</summary>
public class WithoutSourceTests
{
    private static readonly ClassLibrary Library = new("Lib", """
        using System.Numerics;
        public record struct Pair<T>(T A, T B) where T : IRootFunctions<T>
        {
            public readonly T Norm => T.Hypot(A, B);
            public static Pair<T> operator *(T s, Pair<T> p) => new(s * p.A, s * p.B);
        }
        public static class L
        {
            public static T Gravity<T>(T r) where T : INumber<T> => T.CreateChecked(-8) / (r * r);
            public static void Twice<T>(ReadOnlySpan<T> x, T[] y, out T sum) where T : unmanaged, INumber<T> => sum = y[0] = x[0] + x[0];
            public static T Compose<T>(Func<T, T> f, T x) where T : IExponentialFunctions<T> => f(T.Exp(x));
            public static T Leak<T>(T x) where T : INumber<T> => T.CreateChecked(Math.Sin(double.CreateChecked(x)));
            public static T Root<T>(T a) where T : INumber<T>
            {
                T x = T.CreateChecked(2);
                while (T.Abs(x * x * x - a) > T.CreateChecked(1e-13)) x -= (x * x * x - a) / (T.CreateChecked(3) * x * x);
                return x;
            }
            public static double Cube(double x) => x * x * x;
            public static double Slope(double x) => 3 * x * x;
            public static void Position(double time, Span<double> into) => into[0] = time;
        }
        """);

    private static readonly Lazy<System.Reflection.Assembly> Models = new(() => ClassLibrary.Load(ClassLibrary.Use("""
        public partial class M
        {
            public int Count = 2;
            [Taylor(Order = 2)] static double Gravity(double x) => L.Gravity(x);
            [Taylor(Order = 2)] static double Spans(double x) { double[] y = [0]; L.Twice<double>([x * x], y, out double sum); return sum + y[0]; }
            [Taylor(Order = 2)] static double Struct(double x) => (x * new Pair<double>(3 * x, 4 * x)).Norm;
            [Taylor(Order = 2)] static double Callback(double x) => L.Compose(v => Math.Log(v) * x, x);
            [Taylor(Order = 2)] static double Loop(double x) => L.Root(4 * x);
            [Taylor(Order = 2)] static double Leak(double x) => L.Leak(x);
            [Taylor(Order = 2)] static double Supplied(double x) => DaMath.Supplied(x * x, L.Cube, L.Slope, v => 6 * v);
            [Taylor(Order = 2)] static double TooFew(double x) => DaMath.Supplied(x, L.Cube, L.Slope);
            [Taylor(Order = 2)] static double Frozen(double x) => x * L.Cube(DaMath.Frozen(x));
            [Taylor(Order = 2)] static double Partials(double x) =>
                DaMath.Supplied([x, 2 * x], (at, k) => Math.Pow(-1, k[1]) * Math.Exp(2 * at[0] - at[1]) * Math.Pow(2, k[0])) + x;
            [Taylor(Order = 2)] double Buffer(double x)
            {
                double sum = 0;
                for (int i = 0; i < Count; i++) { Span<double> p = [0]; L.Position(i, p); p[0] -= x; sum += p[0] * p[0]; }
                return sum;
            }
        }
        """, Library.ReferenceAssembly), Library));

    [Theory]
    [InlineData("Gravity", -2, 2, -1.5)]
    [InlineData("Spans", 16, 16, 4)]
    [InlineData("Struct", 20, 20, 5)]
    [InlineData("Callback", 4, 4, 1)]
    [InlineData("Loop", 2, 1.0 / 3, -1.0 / 18)]
    [InlineData("Supplied", 64, 192, 240)]
    [InlineData("Frozen", 16, 8, 0)]
    [InlineData("Partials", 3, 1, 0)]
    [InlineData("Buffer", 5, 6, 2)]
    public void TheSeriesAtTwoIsTheClosedForm(string name, double value, double slope, double curvature)
    {
        TaylorMap map = CompiledModel.Load(Models.Value, "M", name).Expand(2);

        Assert.All(new[] { value, slope, curvature }.Index(), term => Assert.Equal(term.Item, map.Coefficient(0, term.Index), 1e-11));
    }

    [Theory]
    [InlineData("Leak", "converts the state to Double")]
    [InlineData("TooFew", "is given 1 derivatives, and this expansion needs 2")]
    public void LostDerivativesAreAnError(string name, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArithmeticException>(() => CompiledModel.Load(Models.Value, "M", name).Expand(2)).Message);

    [Fact]
    public void TheRefusalNamesTheFunctionAndTheWaysOut()
    {
        Generated generated = ClassLibrary.Use("partial class M { [Taylor(Order = 2)] static double F(double x) => L.Cube(x); }", Library.ReferenceAssembly);

        string message = Assert.Single(generated.Diagnostics).GetMessage(CultureInfo.InvariantCulture);

        Assert.All(["L.Cube", "DaMath.Supplied", "ShareWithModels"], part => Assert.Contains(part, message));
    }
}
