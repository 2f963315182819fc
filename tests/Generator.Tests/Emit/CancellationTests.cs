namespace DaruffGen.Generator.Tests;

/// <summary>Only a method that may have a removable singularity pays for the check at run time.</summary>
public class CancellationTests
{
    [Theory]
    [InlineData("Math.Sin(x) * (1 / x)")]
    [InlineData("x / (Math.Exp(x) - 1)")]
    [InlineData("1 / x - 1 / (Math.Exp(x) - 1)")]
    [InlineData("1 / Math.Cos(x) - Math.Tan(x)")]
    [InlineData("(x * x - k * k) / (x - k)")]
    [InlineData("Math.Log(Math.Sin(x)) - Math.Log(x)")]
    [InlineData("Math.Cos(r)")]
    [InlineData("r * r")]
    [InlineData("Math.Atan2(r, k) / r * x")]
    [InlineData("Math.Cos(Math.Sqrt(x * x + y * y + 1e-30))")]
    [InlineData("Math.Sin(double.Hypot(x, y)) / double.Hypot(x, y)")]
    [InlineData("Math.Pow(Math.Acos(x), 2)")]
    public void WhatMayCancelIsChecked(string formula) => Assert.True(IsChecked(formula));

    [Theory]
    [InlineData("-k * x / (r * r * r) * (1 + k / (r * r) * (1 - 5 * z * z / (r * r)))")]
    [InlineData("x / (r * r * r) + (k - x) / Math.Pow((k - x) * (k - x) + y * y, 1.5)")]
    [InlineData("r + Math.Atan2(y, x)")]
    [InlineData("Math.Asin(z / r)")]
    [InlineData("Math.Exp(-(r - k) / 8000) * k")]
    [InlineData("x / z")]
    [InlineData("x / (k + x)")]
    [InlineData("25 * x / (1 + x * x)")]
    [InlineData("Math.Abs(x) < 1e-6 ? 0 : x")]
    [InlineData("DaMath.Sinc(x)")]
    public void PolesKinksAndSmoothFormsAreNot(string formula) => Assert.False(IsChecked(formula));

    private static bool IsChecked(string formula)
    {
        string text = Harness.Generate($$"""
            public static partial class Models
            {
                [Taylor(Order = 1)]
                public static double F(double x, double y, double z, [Constant] double k)
                {
                    double r = Math.Sqrt(x * x + y * y + z * z);
                    return {{formula}};
                }
            }
            """).Text;
        Assert.Contains("class FTaylorKernel", text, StringComparison.Ordinal);
        return text.Contains("SingularKernel", StringComparison.Ordinal);
    }
}
