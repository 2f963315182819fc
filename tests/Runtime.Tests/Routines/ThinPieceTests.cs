namespace DaruffGen.Runtime.Tests.Routines;

public class ThinPieceTests
{
    private static readonly Dictionary<string, (Func<double, double> Plain, Func<double, TaylorMap> Expand)> Ways = new()
    {
        ["fresh terms"] = (Shortcuts.FreshTerms, Shortcuts.FreshTermsTaylor),
        ["TakeWhile"] = (Shortcuts.TakeWhile, Shortcuts.TakeWhileTaylor),
        ["First"] = (Shortcuts.First, Shortcuts.FirstTaylor),
        ["early return"] = (Shortcuts.EarlyReturn, Shortcuts.EarlyReturnTaylor),
        ["safeguarded"] = (Shortcuts.Safeguarded, Shortcuts.SafeguardedTaylor),
    };

    public static TheoryData<string> Names => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AMethodThatStopsEarlyHasTheTermsOfTheLogarithm(string way)
    {
        foreach (double m in new[] { 0, 1e-9, -1e-6, 1e-3, 0.3 })
        {
            TaylorMap map = Ways[way].Expand(m);

            Assert.Equal(Ways[way].Plain(m), map.Coefficient(0, 0), 1e-15);
            Assert.All(Enumerable.Range(1, map.Order), k => Assert.Equal(-Math.Pow(-1 / (1 + m), k) / k, map.Coefficient(0, k), 1e-8));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void TheSecantMethodIsAnErrorThatNamesItsLine(double m) =>
        Assert.Contains("Shortcuts.cs line", Assert.Throws<ExpansionException>(() => Shortcuts.SecantTaylor(m)).Message);

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 15)]
    [InlineData(3, 5)]
    public void ANodeOfATableHasTheSlopeOfOneSide(double x, double slope) =>
        Assert.Equal(slope, Shortcuts.TableTaylor(x).Coefficient(0, 1), 1e-12);

    [Fact]
    public void AJumpKeepsItsOwnPolynomial() => Assert.Equal(0, Shortcuts.SpikeTaylor(1).Coefficient(0, 1));

    [Fact]
    public void ScalingDownIsNoLoopToConvergence() => Assert.Equal(1.0 / 6, Shortcuts.ScaledAndSquaredTaylor(0).Coefficient(0, 3), 1e-12);

    // E = π/2 (1 − k²/4 − 3k⁴/64 − …)
    [Theory]
    [InlineData(0)]
    [InlineData(1e-3)]
    public void AnAdaptiveQuadratureRefinesForItsTerms(double k) =>
        Assert.Equal(-Math.PI / 2 * (0.25 + 18 * k * k / 64), Shortcuts.EllipticTaylor(k).Coefficient(0, 2), 1e-8);

    [Fact]
    public void KeysAreSortedAndSearchedByTheirValues() =>
        Assert.Equal(2 * 2 * (1.2 - 2) + 3, Shortcuts.RankedTaylor(1.2).Coefficient(0, 1), 1e-12);
}
