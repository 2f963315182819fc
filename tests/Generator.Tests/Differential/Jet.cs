namespace DaruffGen.Generator.Tests;

/// <summary>
/// A slow Taylor arithmetic in two variables that shares nothing with the product: a triangle of coefficients, the schoolbook
/// product, and functions from their addition theorems and Maclaurin series.
/// </summary>
#pragma warning disable CA2225 // Random programs use the operators, as they would on double.
public sealed class Jet
{
    public const int Order = 4;

    private readonly double[,] terms = new double[Order + 1, Order + 1];

    private Jet(Func<int, int, double> coefficient)
    {
        foreach ((int i, int j) in Exponents)
        {
            terms[i, j] = coefficient(i, j);
        }
    }

    public static IReadOnlyList<(int I, int J)> Exponents { get; } = [.. from i in Enumerable.Range(0, Order + 1) from j in Enumerable.Range(0, Order + 1 - i) select (i, j)];

    public double Value => terms[0, 0];

    private Jet Deviation => this - Value;

    public double this[int i, int j] => terms[i, j];

    public static implicit operator Jet(double value) => new((i, j) => i + j == 0 ? value : 0);

    public static explicit operator int(Jet x) => (int)x.Value;

    public static Jet operator +(Jet a, Jet b) => new((i, j) => a[i, j] + b[i, j]);

    public static Jet operator -(Jet a, Jet b) => new((i, j) => a[i, j] - b[i, j]);

    public static Jet operator -(Jet a) => 0 - a;

    public static Jet operator *(Jet a, Jet b) => new((i, j) => Exponents.Where(e => e.I <= i && e.J <= j).Sum(e => a[e.I, e.J] * b[i - e.I, j - e.J]));

    public static Jet operator /(Jet a, Jet b) => a * Pow(b, -1);

    public static bool operator <(Jet a, Jet b) => a.Value < b.Value;

    public static bool operator >(Jet a, Jet b) => a.Value > b.Value;

    public static Jet Variable(int index, double value) => new((i, j) => i + j == 0 ? value : (i, j) == (1 - index, index) ? 1 : 0);

    public static Jet Exp(Jet x) => Math.Exp(x.Value) * Series(x.Deviation, k => 1 / Factorial(k));

    public static Jet Log(Jet x) => Math.Log(x.Value) + Series(x.Deviation * (1 / x.Value), k => k == 0 ? 0 : -Math.Pow(-1, k) / k);

    public static Jet Pow(Jet x, double power) =>
        Math.Pow(x.Value, power) * Series(x.Deviation * (1 / x.Value), k => Enumerable.Range(0, k).Aggregate(1.0, (product, m) => product * (power - m) / (m + 1)));

    public static Jet Sqrt(Jet x) => Pow(x, 0.5);

    public static Jet Sin(Jet x) => Math.Sin(x.Value) * Alternating(x.Deviation, 0, Factorial) + Math.Cos(x.Value) * Alternating(x.Deviation, 1, Factorial);

    public static Jet Cos(Jet x) => Math.Cos(x.Value) * Alternating(x.Deviation, 0, Factorial) - Math.Sin(x.Value) * Alternating(x.Deviation, 1, Factorial);

    public static Jet Tanh(Jet x) => x < 0 ? -Tanh(-x) : (1 - Exp(-2 * x)) / (1 + Exp(-2 * x));

    public static Jet Atan(Jet x) => Atan2(x, 1);

    public static Jet Atan2(Jet y, Jet x) => Math.Atan2(y.Value, x.Value) + Alternating(((x.Value * y - y.Value * x) / (x.Value * x + y.Value * y)).Deviation, 1, k => k);

    public static Jet Abs(Jet x) => x < 0 ? -x : x;

    public static Jet Min(Jet a, Jet b) => a < b ? a : b;

    public static Jet Max(Jet a, Jet b) => a > b ? a : b;

    public static Jet Floor(Jet x) => Math.Floor(x.Value);

    private static double Factorial(int k) => k < 2 ? 1 : k * Factorial(k - 1);

    private static Jet Alternating(Jet small, int parity, Func<int, double> divisor) => Series(small, k => k % 2 == parity ? Math.Pow(-1, k / 2) / divisor(k) : 0);

    private static Jet Series(Jet small, Func<int, double> coefficient) => Enumerable.Range(0, Order + 1).Reverse().Aggregate((Jet)0, (sum, k) => sum * small + coefficient(k));
}
