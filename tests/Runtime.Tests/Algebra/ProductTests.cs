using System.Runtime.InteropServices;
using DaruffGen.CompilerServices;

namespace DaruffGen.Tests;

public class ProductTests
{
    public static TheoryData<int, int> Sizes
    {
        get
        {
            var sizes = new TheoryData<int, int> { { 1, 30 }, { 2, 20 }, { 3, 9 }, { 6, 6 }, { 12, 4 }, { 30, 2 }, { 100, 1 } };
            for (int variables = 1; variables <= 9; variables++)
            {
                for (int order = 1; order <= 4; order++)
                {
                    sizes.Add(variables, order);
                }
            }

            return sizes;
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void TheLoopedProductIsTheSchoolProduct(int variables, int order) => Check(new LoopAlgebra(variables, order));

    [Fact]
    public void TheProductsOfStructsAreTheSchoolProduct()
    {
        static Algebra Of<T>()
            where T : unmanaged, IDifferentialAlgebra<T> => T.Algebra;

        Assert.All([Of<Da1x10>(), Of<Da2x4>(), Of<Da2x8>(), Of<Da3x3>(), Of<Da5x1>(), Of<Da6x4>(), Of<Da10x2>(), Of<Da30x2>(), Of<Da4x7>()], Check);
    }

    // Small sizes have their own code in the operator. These lengths leave 3, 7, 4 and 2 coefficients after the whole vectors.
    [Fact]
    public void TheOperatorIsTheAlgebrasProductAlsoInPlace()
    {
        static void Compare<T>()
            where T : unmanaged, IDifferentialAlgebra<T>
        {
            var random = new Random(1);
            double[] values = [.. Enumerable.Range(0, 2 * T.Algebra.Length).Select(_ => (double)random.Next(-99, 100))];
            Span<T> factors = MemoryMarshal.Cast<double, T>(values.AsSpan());
            (T expected, T second) = (DaOperations.Multiply(factors[0], factors[1]), factors[1]);
            factors[0] *= factors[1];
            Assert.Equal((expected, second), (factors[0], factors[1]));
        }

        Compare<Da1x10>();
        Compare<Da2x4>();
        Compare<Da3x3>();
        Compare<Da10x2>();
    }

    [Fact]
    public void ThreadsShareANewAlgebra()
    {
        var algebra = new LoopAlgebra(6, 5);
        double[] a = [.. Enumerable.Range(0, algebra.Length).Select(m => Math.Sin(m))];
        var results = new double[16][];
        Parallel.For(0, results.Length, i => Polynomials.Multiply(algebra, a, a, results[i] = new double[a.Length]));
        var alone = new double[a.Length];
        Polynomials.Multiply(new LoopAlgebra(6, 5), a, a, alone);
        Assert.All(results, result => Assert.Equal(alone, result));
    }

    [Fact]
    public void TheStatedSizesWork()
    {
        ExpandExponentialOfSum<Da30x2>();
        ExpandExponentialOfSum<Da12x4>();
        ExpandExponentialOfSum<Da6x8>();
        ExpandExponentialOfSum<Da2x20>();
    }

    [Theory]
    [InlineData(0, 2, "variables")]
    [InlineData(2, 31, "order")]
    [InlineData(20, 10, "coefficients")]
    public void ASizePastTheLimitsIsRefused(int variables, int order, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new LoopAlgebra(variables, order)).Message);

    // The coefficient of δ^α in exp Σδ is 1/α!.
    private static void ExpandExponentialOfSum<T>()
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        T sum = Enumerable.Range(0, T.Variables).Aggregate(T.Zero, (total, i) => total + T.Variable(i)), result = T.Exp(sum);
        for (int m = 0; m < T.Algebra.Length; m++)
        {
            int[] exponents = [.. T.Algebra.Monomials.Exponents(m)];
            DaAssert.Relative(exponents.SelectMany(e => Enumerable.Range(1, e)).Aggregate(1.0, (value, k) => value / k), result.Coefficient(exponents));
        }
    }

    // Small whole coefficients make every sum exact. NaN above the cut shows a read of them, and a marker shows a write.
    private static void Check(Algebra algebra)
    {
        const double Marker = 0.125;
        Monomials monomials = algebra.Monomials;
        var random = new Random(algebra.Length);
        string[] names = [.. Enumerable.Range(0, algebra.Length).Select(m => string.Concat(monomials.Exponents(m).ToArray().Select(e => (char)e)))];
        int[] degrees = [.. names.Select(name => name.Sum(e => e))];
        double[] a = [.. names.Select(_ => (double)random.Next(-99, 100))], b = [.. names.Select(_ => (double)random.Next(-99, 100))];
        Dictionary<string, double> expected = names.ToDictionary(name => name, _ => 0.0);
        for (int i = 0; i < names.Length; i++)
        {
            for (int j = 0; j < names.Length && degrees[i] + degrees[j] <= algebra.Order; j++)
            {
                expected[string.Concat(names[i].Zip(names[j], (left, right) => (char)(left + right)))] += a[i] * b[j];
            }
        }

        for (int order = algebra.Order; order >= 0; order--)
        {
            int length = monomials.Start(order + 1);
            a.AsSpan(length).Fill(double.NaN);
            b.AsSpan(length).Fill(double.NaN);
            double[] result = [.. Enumerable.Repeat(Marker, names.Length + 16)];
            algebra.Multiply(in a[0], in b[0], ref result[8], order);
            Assert.Equal(Enumerable.Range(-8, result.Length).Select(m => m >= 0 && m < length ? expected[names[m]] : Marker), result);
        }
    }
}
