using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Tests;

/// <summary>Runs the products of each vector width against a closed form. A width that the machine lacks is emulated, but AVX-512 shuffles need the hardware.</summary>
public class VectorWidthTests
{
    private static readonly (int Variables, int Order)[] Sizes =
        [(1, 1), (9, 1), (1, 2), (2, 2), (3, 2), (5, 2), (6, 2), (7, 2), (8, 2), (13, 2), (25, 2), (1, 8), (2, 3), (3, 3), (2, 5), (3, 4), (5, 3), (7, 3), (9, 3)];

    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    public void SumsOfProductsOfExponentialsHaveTheirCoefficients(int bits)
    {
        Generated generated = Harness.Generate($"public static partial class Models {{ {string.Concat(Sizes.Select(Model))} }}");
        Compilation forced = generated.Output;
        foreach (SyntaxTree tree in generated.Driver.GetRunResult().GeneratedTrees)
        {
            string text = tree.ToString()
                .Replace("Simd::X86.Avx512F.IsSupported", $"int.Abs({bits}) >= 512 && Simd::X86.Avx512F.IsSupported")
                .Replace("(Simd::Vector512.IsHardwareAccelerated)", $"(int.Abs({bits}) >= 512)")
                .Replace("Simd::Vector256.IsHardwareAccelerated", $"int.Abs({bits}) >= 256");
            forced = forced.ReplaceSyntaxTree(tree, Harness.Parse(tree.FilePath, text));
        }

        Assembly assembly = (generated with { Output = forced }).Load();
        foreach ((int variables, int order) in Sizes)
        {
            TaylorMap map = CompiledModel.Load(assembly, "Models", $"F{variables}_{order}").Expand(new double[variables]);
            foreach (int[] powers in Powers(variables, order))
            {
                double Product(int a, int b) => powers.Select((power, i) => Math.Pow(Slope(a, i) + Slope(b, i), power) / Factorial(power)).Aggregate((x, y) => x * y);
                Assert.Equal(3 * (Product(0, 1) - Product(2, 3) + Product(1, 2)), map.Coefficient(0, powers), 1e-13);
            }
        }
    }

    private static double Slope(int factor, int variable) => Math.Sin(1 + 7 * factor + variable);

    private static double Factorial(int n) => n == 0 ? 1 : n * Factorial(n - 1);

    private static IEnumerable<int[]> Powers(int variables, int order) => variables == 0
        ? [[]]
        : Enumerable.Range(0, order + 1).SelectMany(power => Powers(variables - 1, order - power).Select(rest => (int[])[power, .. rest]));

    private static string Model((int Variables, int Order) size)
    {
        string Exp(int factor) =>
            $"Math.Exp({string.Join(" + ", Enumerable.Range(0, size.Variables).Select(i => string.Create(CultureInfo.InvariantCulture, $"{Slope(factor, i)} * x[{i}]")))})";
        return $$"""
            [Taylor(Order = {{size.Order}}, Variables = {{size.Variables}}, Outputs = 1)]
            public static void F{{size.Variables}}_{{size.Order}}(ReadOnlySpan<double> x, Span<double> y)
            {
                double a = {{Exp(0)}}, b = {{Exp(1)}}, c = {{Exp(2)}}, d = {{Exp(3)}};
                y[0] = 3 * (a * b - c * d + b * c);
            }

            """;
    }
}
