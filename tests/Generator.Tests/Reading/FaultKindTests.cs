namespace DaruffGen.Generator.Tests;

/// <summary>The kinds of fault that other tools have, on the models of Models/Faults.cs and against closed forms.</summary>
public class FaultKindTests
{
    [Theory]
    [InlineData("Cube", 3, 0)]
    [InlineData("Cube", 3, -2)]
    [InlineData("InverseSquare", -2, -2)]
    [InlineData("HighPower", 21, 0)]
    [InlineData("HighPower", 21, -1.5)]
    public void AConstantWholePowerFollowsTheBinomialTheorem(string name, int exponent, double x) => AssertBinomial(Model(name).Expand(x), exponent, x);

    [Fact]
    public void SoDoesAWholePowerThatArrivesAtRunTime()
    {
        CompiledModel real = Model("RealPower"), whole = Model("WholePower");
        foreach ((int exponent, double x) in new[] { (0, 0.0), (1, 0), (2, 0), (3, 0), (5, 0), (0, -2), (3, -2), (-1, -2), (-4, -0.5), (-3, 3) })
        {
            real.Set("Exponent", exponent);
            whole.Set("Whole", exponent);
            AssertBinomial(real.Expand(x), exponent, x);
            AssertBinomial(whole.Expand(x), exponent, x);
        }
    }

    [Fact]
    public void Atan2IsRightOnBothAxesAndInEveryQuadrant()
    {
        CompiledModel model = Model("Angle");
        foreach ((double x, double y) in new[] { (0.0, 1.0), (0, -1), (2, 0), (-2, 0), (1, 2), (-1, 2), (-1, -2), (1, -2) })
        {
            TaylorMap map = model.Expand(x, y);
            double r2 = x * x + y * y;
            Assert.Equal(Math.Atan2(y, x), map.Coefficient(0, 0, 0), 1e-15);
            Assert.Equal(-y / r2, map.Coefficient(0, 1, 0), 1e-15);
            Assert.Equal(x / r2, map.Coefficient(0, 0, 1), 1e-15);
            Assert.Equal((y * y - x * x) / (r2 * r2), map.Coefficient(0, 1, 1), 1e-15);
            Assert.Equal(x * y / (r2 * r2), map.Coefficient(0, 2, 0), 1e-15);
        }
    }

    [Fact]
    public void GravityInSIUnitsKeepsItsSmallestTerms()
    {
        TaylorMap map = Model("Gravity").Expand(7e6);
        for (int k = 0; k <= 8; k++)
        {
            Assert.Equal(1, map.Coefficient(0, k) / (-3.986e14 * (k + 1) * Math.Pow(-1, k) / Math.Pow(7e6, k + 2)), 1e-12);
        }
    }

    [Theory]
    [InlineData("Root", "Sqrt", "Math.Sqrt(x)")]
    [InlineData("Logarithm", "Log", "Math.Log(x)")]
    [InlineData("Arc", "Acos", "Math.Acos(x + 1)")]
    [InlineData("Quotient", "ivision", "+ 1 / x")]
    [InlineData("Thrown", "InvalidOperationException (below the \"ground\")", "below the")]
    [InlineData("Unset", "set Zero", "set Zero")]
    [InlineData("Outside", "an exception", "Table[2]")]
    public void AFailureNamesItsCauseAndItsLine(string name, string cause, string code)
    {
        string[] lines = Corpus.Files.Single(file => Path.GetFileName(file.Path) == "Faults.cs").Source.Split('\n');

        string message = Assert.ThrowsAny<ArithmeticException>(() => Model(name).Expand(0)).Message;

        Assert.Contains(cause, message);
        Assert.Contains($"Faults.cs line {Array.FindIndex(lines, line => line.Contains(code, StringComparison.Ordinal)) + 1}", message);
    }

    [Fact]
    public void TheSameCallsOnConstantsAreFine() => Assert.Equal(1, Model("OnConstants").Expand(3).Coefficient(0, 1));

    [Fact]
    public void AValueWithNoExpansionCanStillDecideABranch() => Assert.Equal(-1.0 / 6, Model("Guarded").Expand(0, 0).Coefficient(0, 0, 2), 1e-15);

    [Fact]
    public void ReadingAPrivateStaticFieldInitializesItsClass() => Assert.Equal(4, Model("FromAnotherClass").Expand(0).Coefficient(0, 1));

    [Fact]
    public void AReadOnlyTableThatIsWrittenToIsReadAtRunTime()
    {
        Corpus.Assembly.GetType("Faults.Models").GetMethod("Change").Invoke(null, [9.0]);

        TaylorMap map = Model("FromTables").Expand(0);

        Assert.Equal((9, 9), (map.Coefficient(0, 0), map.Coefficient(0, 1)));
    }

    [Fact]
    public void NestedAndGenericTypesOverloadsAndKeywordNamesWork() =>
        Assert.Equal(new double[] { 1, 2, 7, 6, 6, 11, 14, 4 }, Corpus.Assembly.GetType("namespace.System.Use").GetMethod("Coefficients").Invoke(null, null));

    private static CompiledModel Model(string name) => Corpus.Model("Faults.Models", name);

    private static void AssertBinomial(TaylorMap map, int exponent, double x)
    {
        double binomial = 1;
        for (int k = 0; k <= map.Order; k++)
        {
            double expected = binomial == 0 ? 0 : binomial * Math.Pow(x, exponent - k);
            Assert.Equal(expected, map.Coefficient(0, k), 1e-13 * Math.Abs(expected));
            binomial *= (exponent - k) / (k + 1.0);
        }
    }
}
