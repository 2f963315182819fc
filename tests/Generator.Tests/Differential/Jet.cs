using System.Runtime.CompilerServices;

namespace DaruffGen.Generator.Tests;

/// <summary>
/// A plain Taylor arithmetic in two variables that shares nothing with the product: a square of coefficients, the schoolbook
/// product, and functions from their addition theorems and Maclaurin series. Like double, it is a struct whose default is zero.
/// </summary>
#pragma warning disable CA2225, CA1815, CA1036 // Random programs use the operators, as they would on double, and never test equality.
public struct Jet : IComparable<Jet>
{
    public const int Order = 3;

    private const int Side = Order + 1;

    private Square terms;

    public static IReadOnlyList<(int I, int J)> Exponents { get; } =
        [.. from i in Enumerable.Range(0, Side) from j in Enumerable.Range(0, Side - i) select (i, j)];

    public readonly double Value => terms[0];

    private readonly Jet Deviation => this - Value;

    public double this[int i, int j]
    {
        readonly get => terms[i * Side + j];
        private set => terms[i * Side + j] = value;
    }

    public static implicit operator Jet(double value) => new() { [0, 0] = value };

    public static explicit operator int(Jet x) => (int)x.Value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet operator +(Jet a, Jet b)
    {
        for (int k = 0; k < Side * Side; k++)
        {
            a.terms[k] += b.terms[k];
        }

        return a;
    }

    public static Jet operator -(Jet a, Jet b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet operator -(Jet a)
    {
        for (int k = 0; k < Side * Side; k++)
        {
            a.terms[k] = -a.terms[k];
        }

        return a;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet operator *(Jet a, Jet b)
    {
        Jet product = default;
        for (int i = 0; i < Side; i++)
        {
            for (int j = 0; i + j < Side; j++)
            {
                product.AddShifted(a[i, j], b, i, j);
            }
        }

        return product;
    }

    public static Jet operator /(Jet a, Jet b) => a * Pow(b, -1);

    public static bool operator <(Jet a, Jet b) => a.Value < b.Value;

    public static bool operator >(Jet a, Jet b) => a.Value > b.Value;

    public static Jet Variable(int index, double value) => new() { [0, 0] = value, [1 - index, index] = 1 };

    public static Jet Exp(Jet x) => Math.Exp(x.Value) * Series(x.Deviation, k => 1 / Factorial(k));

    public static Jet Log(Jet x) => Math.Log(x.Value) + Series(x.Deviation * (1 / x.Value), k => k == 0 ? 0 : -Math.Pow(-1, k) / k);

    public static Jet Pow(Jet x, double power) => Math.Pow(x.Value, power) * Series(x.Deviation * (1 / x.Value), k => Binomial(power, k));

    public static Jet Sqrt(Jet x) => Pow(x, 0.5);

    public static Jet Sin(Jet x) =>
        Math.Sin(x.Value) * Alternating(x.Deviation, 0, Factorial) + Math.Cos(x.Value) * Alternating(x.Deviation, 1, Factorial);

    public static Jet Cos(Jet x) =>
        Math.Cos(x.Value) * Alternating(x.Deviation, 0, Factorial) - Math.Sin(x.Value) * Alternating(x.Deviation, 1, Factorial);

    public static Jet Tanh(Jet x) => x < 0 ? -Tanh(-x) : (1 - Exp(-2 * x)) / (1 + Exp(-2 * x));

    public static Jet Atan(Jet x) => Atan2(x, 1);

    public static Jet Atan2(Jet y, Jet x)
    {
        Jet tangent = (x.Value * y - y.Value * x) / (x.Value * x + y.Value * y);
        return Math.Atan2(y.Value, x.Value) + Alternating(tangent.Deviation, 1, k => k);
    }

    public static Jet Abs(Jet x) => x < 0 ? -x : x;

    public static Jet Min(Jet a, Jet b) => a < b ? a : b;

    public static Jet Max(Jet a, Jet b) => a > b ? a : b;

    public static Jet Floor(Jet x) => Math.Floor(x.Value);

    public readonly int CompareTo(Jet other) => Value.CompareTo(other.Value);

    private static double Factorial(int k) => k < 2 ? 1 : k * Factorial(k - 1);

    private static double Binomial(double power, int k) => k == 0 ? 1 : Binomial(power, k - 1) * (power - k + 1) / k;

    private static Jet Alternating(Jet small, int parity, Func<int, double> divisor) =>
        Series(small, k => k % 2 == parity ? (k % 4 < 2 ? 1 : -1) / divisor(k) : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Jet Series(Jet small, Func<int, double> coefficient)
    {
        Jet sum = coefficient(Order);
        for (int k = Order - 1; k >= 0; k--)
        {
            sum = sum * small + coefficient(k);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddShifted(double factor, Jet other, int right, int up)
    {
        for (int i = right; i < Side; i++)
        {
            for (int j = up; i + j < Side; j++)
            {
                this[i, j] += factor * other[i - right, j - up];
            }
        }
    }

    [InlineArray(Side * Side)]
    private struct Square
    {
        private double first;
    }
}
