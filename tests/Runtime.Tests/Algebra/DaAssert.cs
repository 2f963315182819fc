using CsCheck;
using DaruffGen.CompilerServices;

namespace DaruffGen.Tests;

internal static class DaAssert
{
    public static double[] Coefficients<T>(T x)
        where T : unmanaged, IDifferentialAlgebra<T> => DaOperations.Read(in x).ToArray();

    /// <summary>Each degree must agree to a share of one plus its own size.</summary>
    public static void Close<T>(T expected, T actual, double tolerance = 1e-11)
        where T : unmanaged, IDifferentialAlgebra<T>
    {
        double[] sizes = expected.NormsByOrder(), errors = (actual - expected).NormsByOrder();
        for (int degree = 0; degree < sizes.Length; degree++)
        {
            Assert.True(errors[degree] <= tolerance * (1 + sizes[degree]), $"Degree {degree} of size {sizes[degree]} is off by {errors[degree]}.");
        }
    }

    public static void Relative(double expected, double actual, double tolerance = 1e-13) =>
        Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"Expected {expected}, but got {actual}.");

    public static void Relative(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = 1e-13)
    {
        Assert.Equal(expected.Count, actual.Count);
        Assert.All(expected, (value, i) => Relative(value, actual[i], tolerance));
    }

    /// <summary>Dense polynomials with the constant part in a range. Higher degrees fall off, as those of a converging series do.</summary>
    public static Gen<T> Polynomials<T>(double lowest, double highest)
        where T : unmanaged, IDifferentialAlgebra<T> =>
        Gen.Select(Gen.Double[lowest, highest], Gen.Double[-1, 1].Array[T.Algebra.Length], (constant, values) =>
        {
            T x = constant;
            for (int m = 1; m < values.Length; m++)
            {
                DaOperations.Write(ref x)[m] = values[m] * Math.Pow(0.2 / T.Variables, T.Algebra.Monomials.Degree[m]);
            }

            return x;
        });

    /// <summary>Checks a property on the same cases at every run. CsCheck's own seed fixes only the first case.</summary>
    public static void Always<T>(this Gen<T> cases, Action<T> property)
    {
        for (uint stream = 1; stream <= 25; stream++)
        {
            cases.Sample(property, seed: new PCG(stream, 0x9E3779B97F4A7C15 * stream).ToString(), iter: 1, threads: 1);
        }
    }
}
