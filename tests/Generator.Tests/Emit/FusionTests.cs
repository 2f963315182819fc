namespace DaruffGen.Generator.Tests;

public class FusionTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void FusedSumsKeepTheUsersBracketsOrderAndRange(int order)
    {
        Generated generated = Harness.Generate($$"""
            public static partial class Models
            {
                [Taylor(Order = {{order}}, Variables = 4, Outputs = 4)]
                public static void F(ReadOnlySpan<double> x, Span<double> y)
                {
                    y[0] = x[0] * x[0] + (x[1] * x[1] - x[2] * x[2]);
                    y[1] = x[1] * x[1] * 3 - x[2] * x[2] * 3 + x[0] * x[1] / 1073741824;
                    y[2] = x[1] * x[2] - (x[1] + 0 * x[0]) * (x[2] - 1 + 1) + x[0] * (x[0] + 2) - x[0] * (x[0] + 1);
                    y[3] = 1e-170 * x[3] * (1e-170 * x[3]);
                }
            }
            """);
        CompiledModel model = CompiledModel.Load(generated.Load(), "Models", "F");
        double[] point = [1, 1 << 30, 1 << 30, 1e170];
        Assert.All(model.Plain(point).Concat(model.Expand(point).ConstantPart()), value => Assert.Equal(1, value, 1e-15));
    }
}
