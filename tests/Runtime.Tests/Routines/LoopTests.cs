namespace DaruffGen.Runtime.Tests.Routines;

public partial class LoopTests
{
    private static readonly Dictionary<string, (Func<double, double, double> Plain, Func<double, double, TaylorMap> Expand)> Ways = new()
    {
        ["while"] = (Solvers.While, Solvers.WhileTaylor),
        ["break"] = (Solvers.Break, Solvers.BreakTaylor),
        ["capped"] = (Solvers.Capped, Solvers.CappedTaylor),
        ["fixed point"] = (Solvers.FixedPoint, Solvers.FixedPointTaylor),
        ["flag"] = (Solvers.Flag, Solvers.FlagTaylor),
        ["array"] = (Solvers.InAnArray, Solvers.InAnArrayTaylor),
        ["recursion"] = (Solvers.Recursive, Solvers.RecursiveTaylor),
        ["delegate"] = (Solvers.ThroughADelegate, Solvers.ThroughADelegateTaylor),
        ["generic"] = (Solvers.Generic, Solvers.GenericTaylor),
        ["bisection, then Newton"] = (Solvers.BisectionThenNewton, Solvers.BisectionThenNewtonTaylor),
    };

    public static TheoryData<string> Names => [.. Ways.Keys];

    // At most of these points the first guess already passes the test.
    [Theory]
    [MemberData(nameof(Names))]
    public void ALoopToConvergenceGivesTheInverseOfItsEquation(string way)
    {
        foreach ((double m, double e) in new[] { (1.0, 0.73), (0, 0.73), (Math.PI, 0.73), (1, 0), (1e-13, 0.73), (1e-3, 0.73), (0, 0) })
        {
            TaylorMap map = Ways[way].Expand(m, e);
            TaylorMap inverse = Solvers.EquationTaylor(Solvers.While(m, e), e).Invert();

            Assert.Equal(Ways[way].Plain(m, e), map.Coefficient(0, 0, 0));
            for (int degree = 1; degree <= map.Order; degree++)
            {
                double size = Enumerable.Range(0, degree + 1).Max(k => Math.Abs(inverse.Coefficient(0, k, degree - k)));
                for (int k = 0; k <= degree; k++)
                {
                    double expected = inverse.Coefficient(0, k, degree - k), actual = map.Coefficient(0, k, degree - k);
                    Assert.True(Math.Abs(expected - actual) <= 1e-8 * (1 + size), $"({k}, {degree - k}) at M = {m}, e = {e} is {actual}, not {expected}");
                }
            }
        }
    }

    [Fact]
    public void ABisectionAloneIsAnErrorThatNamesItsLine() =>
        Assert.Contains("Solvers.cs line", Assert.Throws<ExpansionException>(() => Solvers.BisectionTaylor(1, 0.5)).Message);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-20)]
    [InlineData(-1.5)]
    public void ASeriesThatLeavesAtOnceHasAllItsTerms(double x)
    {
        TaylorMap map = ExponentialTaylor(x);

        double expected = Math.Exp(x);
        for (int k = 0; k <= map.Order; expected /= ++k)
        {
            Assert.Equal(expected, map.Coefficient(0, k), 1e-13);
        }
    }

    [Fact]
    public void TheExitOfALoopThatDoesNotConvergeStands()
    {
        Assert.Equal(1.0 / 2048, HalvedTaylor(1.5).Coefficient(0, 1));
        Assert.Equal(0.5, HalvedTaylor(1.5e-3).Coefficient(0, 1));
        Assert.Equal(0.5, CoastingTaylor(0.0505).Coefficient(0, 1), 1e-12);
    }

    [Fact]
    public void ALoopThatDoesNotEndThrowsWithItsLine()
    {
        Assert.Matches(@"LoopTests.cs line \d+ did not end within 10,000,000", Assert.ThrowsAny<ArithmeticException>(() => EndlessTaylor(1)).Message);
        Assert.Matches(@"LoopTests.cs line \d+ did not end", Assert.ThrowsAny<ArithmeticException>(() => BottomlessTaylor(1)).Message);
    }

    [Fact]
    public void ALongLoopTakesNoMoreMemoryThanAShortOne()
    {
        OscillatorTaylor(1, 0, 1000);
        long before = GC.GetAllocatedBytesForCurrentThread();

        TaylorMap map = OscillatorTaylor(1, 0, 200_000);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
        Assert.Equal(Math.Cos(2), map.Coefficient(0, 1, 0), 1e-4);
        Assert.Equal(Math.Sin(2), map.Coefficient(0, 0, 1), 1e-4);
    }

    [Fact]
    public void TheOverloadOnDaTypesComposes()
    {
        Pair m = Pair.Sin(Pair.Variable(0, 0.4)), e = 0.3 + 0.1 * Pair.Variable(1);

        Pair x = Solvers.While(m, e);

        Pair residual = x - e * Pair.Sin(x) - m;
        Assert.All([residual.Coefficient(1, 0), residual.Coefficient(4, 4), residual.Coefficient(8, 0)], term => Assert.Equal(0, term, 1e-12));
    }

    [Taylor(Order = 10)]
    private static double Exponential(double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; Math.Abs(term *= x / k) > 1e-17; k++)
        {
            sum += term;
        }

        return sum;
    }

    [Taylor(Order = 2)]
    private static double Halved(double x)
    {
        while (Math.Abs(x) > 1e-3)
        {
            x /= 2;
        }

        return x;
    }

    [Taylor(Order = 2)]
    private static double Coasting(double speed)
    {
        double distance = 0;
        while (Math.Abs(speed) > 1e-3)
        {
            distance += 0.01 * speed;
            speed -= 1e-3;
        }

        return distance;
    }

    [Taylor(Order = 1)]
    private static double Endless(double x)
    {
        while (x > 0)
        {
            x += 1;
        }

        return x;
    }

    [Taylor(Order = 1)]
    private static double Bottomless(double x) => x < 0 ? x : 1 + Bottomless(x + 1);

    [Taylor(Order = 3)]
    private static double Oscillator(double position, double velocity, int steps)
    {
        double[] state = [position, velocity];
        for (int i = 0; i < steps; i++)
        {
            Advance(state, 2.0 / steps);
        }

        return state[0];
    }

    private static void Advance(Span<double> state, double step)
    {
        state[1] -= step * state[0];
        state[0] += step * state[1];
    }

    [DifferentialAlgebra(Variables = 2, Order = 8)]
    private partial struct Pair;
}
