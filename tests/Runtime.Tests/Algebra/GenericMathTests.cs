using System.Globalization;
using System.Numerics;
using System.Reflection;

namespace DaruffGen.Tests;

/// <summary>Constant polynomials must behave as doubles do.</summary>
public class GenericMathTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly double[] Awkward = [0, -0.0, 1, -1, 0.3, -2.5, 1e308, double.Epsilon, Infinity, -Infinity, double.NaN];

    // Their results depend on the processor.
    private static readonly string[] Unspecified = ["Estimate", "Native"];

    [Fact]
    public void EveryMemberOfTheInterfacesAgreesWithDouble()
    {
        string[] differences = [.. Differences<Da5x1>(), .. Differences<Da3x3>(), .. Differences<Da12x4>(operatorsOnly: true)];
        Assert.True(differences.Length == 0, string.Join('\n', differences.Take(40)));
    }

    [Fact]
    public void SoDoTheStructsOwnOperators()
    {
        foreach ((double a, double b) in Awkward.SelectMany(a => Awkward.Select(b => (a, b))))
        {
            (Da3x3 x, Da3x3 y) = (a, b);
            double[] expected = [a * b, a * b, a * b, a / b, a / b, a + b, a + b, a - b, a - b, a - b, a % b, -a];
            Da3x3[] actual = [x * y, x * b, a * y, x / y, x / b, x + y, a + y, x - y, x - b, a - y, x % y, -x];
            Assert.Equal(expected.Select(Text), actual.Select(value => Text(value)));
        }
    }

    [Fact]
    public void AnInfiniteFactorLeavesAbsentTermsAbsent()
    {
        Da3x3 x = Da3x3.Variable(0, 2), y = Da3x3.Variable(1, Infinity), infinity = Infinity;
        Assert.All([x * Infinity, x * infinity, infinity * x * 2], product => Assert.Equal("Infinity + Infinity dx0", product.ToString()));
        Assert.Equal("Infinity + Infinity dx0 + 2 dx1 + dx0 dx1", (x * y).ToString());
        Assert.Equal([x, x, 0], [Da3x3.Min(x, infinity), Da3x3.Clamp(x, -infinity, infinity), x / infinity]);
        Assert.Throws<ExpansionException>(() => infinity / x);
    }

    [Fact]
    public void TextWithoutAProviderIsInTheCurrentCulture()
    {
        static void Check<T>()
            where T : IFloatingPointIeee754<T>
        {
            T value = T.CreateChecked(-1.5);
            Assert.Equal(value, T.Parse("-1,5", null));
            Assert.True(T.TryParse("-1,5"u8, null, out T parsed) && parsed == value);
            Assert.Equal(["-1,5", "-1,50"], [value.ToString(), value.ToString("F2", null)]);
        }

        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        Check<double>();
        Check<Da2x4>();
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Text(object value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    private static IEnumerable<string> Differences<T>(bool operatorsOnly = false)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        static T Constant(double value) => value;

        Dictionary<string, MethodInfo> plain = Members(typeof(double)), polynomial = Members(typeof(T));
        Assert.True(plain.Count > 100, $"Only {plain.Count} members were found.");
        return
            from name in plain.Keys
            where !Unspecified.Any(name.Contains) && (!operatorsOnly || name.StartsWith("op_", StringComparison.Ordinal))
            from point in Points(plain[name].GetParameters().Length)
            let expected = Outcome(plain[name], [.. point.Cast<object>()])
            let actual = Outcome(polynomial[name], [.. point.Select(value => (object)Constant(value))])
            where expected != actual
            select $"{typeof(T).Name}.{name} at {string.Join(", ", point)} gives {actual}, not {expected}";
    }

    // The static members of IFloatingPointIeee754 and its bases that take nothing but numbers of the type.
    private static Dictionary<string, MethodInfo> Members(Type type) =>
        typeof(IFloatingPointIeee754<>).MakeGenericType(type).GetInterfaces().Append(typeof(IFloatingPointIeee754<>).MakeGenericType(type))
            .Select(type.GetInterfaceMap)
            .SelectMany(map => map.InterfaceMethods.Zip(map.TargetMethods))
            .Where(pair => pair.First is { IsStatic: true, IsPublic: true, IsGenericMethod: false })
            .Where(pair => pair.First.GetParameters().All(parameter => parameter.ParameterType == type))
            .ToDictionary(pair => $"{pair.First.Name}/{pair.First.GetParameters().Length}", pair => pair.Second);

    private static IEnumerable<double[]> Points(int count) =>
        count == 0 ? [[]] : Points(count - 1).SelectMany(rest => Awkward.Select(value => (double[])[value, .. rest]));

    private static string Outcome(MethodInfo method, object[] arguments)
    {
        try
        {
            return Text(method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null));
        }
        catch (Exception exception) when (exception is ArithmeticException or ArgumentException)
        {
            return exception.GetType().Name;
        }
    }
}
