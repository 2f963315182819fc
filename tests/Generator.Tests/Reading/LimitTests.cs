using System.Reflection;
using static System.FormattableString;

namespace DaruffGen.Generator.Tests;

/// <summary>Large models, which are compiled in Debug, where stack frames are largest.</summary>
public class LimitTests
{
    private const int Terms = 4000, Arms = 300, Statements = 200, SmallStack = 1 << 20;

    private static readonly (int Variables, int Order)[] Sizes = [(30, 2), (12, 4), (6, 8), (2, 20), (100, 2), (30, 3), (12, 5), (6, 10), (2, 30)];

    private static readonly Lazy<Assembly> Models = new(() => Harness.Generate($$"""
        #nullable disable
        partial class M
        {
            [Taylor(Order = 2)]
            static double Sum(double x, double y) => {{Join(Terms, " + ", k => $"{k + 1} * x * y")}};

            [Taylor(Order = 2)]
            static double Chain(double x) { double y; {{Join(Arms, " else ", k => $"if (x < {k}) y = {k} * x;")}} else y = 0; return y; }

            [Taylor(Order = 6)]
            static double Long(double v0, double v1, double v2, double v3, double v4, double v5)
            {
                {{Join(Statements, "\n", k => $"double v{k + 6} = 0.5 * v{k} + 0.4 * {(k % 4 == 0 ? "Math.Sin" : "")}(v{k + 1} * v{k + 4}) + 0.1 * v{k + 5} + 0.1;")}}
                return v{{Statements + 5}};
            }

            {{Join(Sizes.Length, "\n", k => $$"""
                [Taylor(Order = {{Sizes[k].Order}}, Variables = {{Sizes[k].Variables}})]
                static double Size{{k}}(double[] x) => Math.Exp(x.Sum()) * Math.Exp(x[^1]);
                """)}}
        }
        """).Load());

    [Fact]
    public void ASumOf4000TermsCompiles() => Assert.Equal(Terms * (Terms + 1) / 2, Model("Sum").Expand(1, 1).Coefficient(0, 1, 1));

    [Fact]
    public void ALongElseIfChainCompiles() => Assert.Equal(Arms - 1, Model("Chain").Expand(Arms - 1.5).Coefficient(0, 1));

    [Fact]
    public void AModelOf200StatementsRunsOnASmallStack()
    {
        CompiledModel model = Model("Long");
        double[] point = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6];
        TaylorMap map = null;

        var thread = new Thread(() => map = model.Expand(point), SmallStack);
        thread.Start();
        thread.Join();

        Assert.Equal(1, map.Evaluate([.. point.Select(_ => 1e-3)])[0] / model.Plain([.. point.Select(x => x + 1e-3)])[0], 1e-11);
    }

    [Fact]
    public async Task TheStatedSizesWorkOnManyThreadsAtOnce()
    {
        CompiledModel[] models = [.. Sizes.Select((_, k) => Model(Invariant($"Size{k}")))];
        using var start = new Barrier(2 * models.Length);

        await Task.WhenAll(Enumerable.Range(0, start.ParticipantCount).Select(i => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                for (int round = 0; round < 3; round++)
                {
                    AssertExponential(models[i % models.Length], 0.01 * (i + round));
                }
            },
            TaskCreationOptions.LongRunning)));
    }

    // In exp(x0 + … + 2 xn), the term x0 · xn^(k−1) has the coefficient 2^(k−1) / (k−1)! times the value.
    private static void AssertExponential(CompiledModel model, double first)
    {
        TaylorMap map = model.Expand([first, .. new double[model.Variables - 1]]);
        double expected = Enumerable.Range(1, map.Order - 1).Aggregate(Math.Exp(first), (product, k) => product * 2 / k);
        Assert.Equal(1, map.Coefficient(0, [1, .. new int[model.Variables - 2], map.Order - 1]) / expected, 1e-12);
    }

    private static CompiledModel Model(string name) => CompiledModel.Load(Models.Value, "M", name);

    private static string Join(int count, string separator, Func<int, string> piece) => string.Join(separator, Enumerable.Range(0, count).Select(piece));
}
