namespace DaruffGen.Runtime.Tests.Integration;

[DifferentialAlgebra(Variables = 1, Order = 6)]
internal partial struct Jet;

public class RungeKuttaTests
{
    [Fact]
    public void FixedStepsConvergeAtOrderFour()
    {
        static double Error(double step)
        {
            double[] x = [1];
            RungeKutta4.Integrate((t, y, rate) => rate[0] = y[0] * Math.Cos(t), x, 0, 2, step);
            return Math.Abs(x[0] - Math.Exp(Math.Sin(2)));
        }

        Assert.InRange(Error(0.02) / Error(0.01), 15, 17);
    }

    [Fact]
    public void AScheduleTakesOneClassicalStepForEachInterval()
    {
        static double Growth(double h) => 1 + h + h * h / 2 + h * h * h / 6 + h * h * h * h / 24;
        Jet[] x = [Jet.Variable(0, 2)];
        RungeKutta4.Integrate<Jet>((t, y, rate) => rate[0] = y[0], x, [0, 0.25, 1]);
        Assert.Equal(Growth(0.25) * Growth(0.75), x[0].Coefficient(1), 1e-15);
    }

    [Fact]
    public void TheTableauIsConsistentToOrdersEightAndSeven()
    {
        for (int stage = 0; stage < DormandPrince.Stages; stage++)
        {
            Assert.Equal(DormandPrince.Nodes[stage], DormandPrince.Row(stage).ToArray().Sum(), 1e-14);
        }

        // The conditions for quadrature, b·cᵏ = 1/(k + 1), and for linear equations, b·Aᵏ·1 = 1/(k + 1)!.
        double[] chain = [.. Enumerable.Repeat(1.0, DormandPrince.Stages)];
        for (int k = 0, factorial = 1; k < 8; k++, factorial *= k + 1)
        {
            double[] powers = [.. DormandPrince.Nodes.ToArray().Select(node => Math.Pow(node, k))];
            Assert.Equal(1.0 / (k + 1), Vectors.Dot(DormandPrince.Eighth, powers), 1e-15);
            Assert.Equal(1.0 / factorial, Vectors.Dot(DormandPrince.Eighth, chain), 1e-15);
            Assert.Equal(k < 7, Math.Abs(Vectors.Dot(DormandPrince.Difference, powers)) < 1e-14);
            chain = [.. Enumerable.Range(0, chain.Length).Select(stage => Vectors.Dot(DormandPrince.Row(stage), chain))];
        }
    }

    // x′ = −x²eᵗ from x = 1 has the solution e⁻ᵗ.
    [Fact]
    public void TheShortStepHasOrderFiveAndLeavesThePointWhenItFails()
    {
        static (bool Taken, double End) Step(double size)
        {
            var system = new Decay();
            system.Point.Fill(1);
            return (new Integrator(system).TryShortStep(0, size), system.Point[0]);
        }

        (bool taken, double end) = Step(0.04);
        Assert.True(taken);
        Assert.Equal(6, Math.Log2((end - Math.Exp(-0.04)) / (Step(0.02).End - Math.Exp(-0.02))), 0.3);
        Assert.Equal((false, 1), Step(0.5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AnEccentricOrbitClosesForwardsAndBackwards(int direction)
    {
        double[] start = [0.1, 0, 0, Math.Sqrt(19)], x = [.. start];
        RungeKutta78.Integrate(
            (t, y, rate) =>
            {
                double cube = Math.Pow(double.Hypot(y[0], y[1]), 3);
                (rate[0], rate[1], rate[2], rate[3]) = (y[2], y[3], -y[0] / cube, -y[1] / cube);
            },
            x,
            0,
            direction * 2 * Math.PI);
        Assert.All(start.Zip(x), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
    }

    [Theory]
    [InlineData(0.0, 1.0)]
    [InlineData(7e6, 7e6)]
    public void ErrorControlSeesTheHigherCoefficientsWhereTheConstantPartRests(double centre, double unit)
    {
        // d′ = d − d²/unit from d = δ gives d = eᵗ·δ/(1 + (eᵗ − 1)·δ/unit).
        Jet[] x = [Jet.Variable(0, centre)];
        RungeKutta78.Integrate<Jet>((t, y, rate) => rate[0] = (y[0] - centre) * (1 - (y[0] - centre) / unit), x, 0, 3);
        Assert.All(Enumerable.Range(1, 6), k => Assert.Equal(1, x[0].Coefficient(k) / (Math.Exp(3) * Math.Pow((1 - Math.Exp(3)) / unit, k - 1)), 1e-9));
    }

    [Fact]
    public void ADivergenceIsNamedAndLeavesTheState()
    {
        double[] x = [1];
        Assert.Matches(@"diverged at time (0\.9999|1)", Assert.Throws<ArithmeticException>(() => RungeKutta78.Integrate((t, y, rate) => rate[0] = y[0] * y[0], x, 0, 2)).Message);
        Assert.Throws<ArithmeticException>(() => RungeKutta4.Integrate((t, y, rate) => rate[0] = y[0] * y[0], x, 0, 2, 0.01));
        Assert.Contains("'step' must be positive", Assert.Throws<ArgumentException>(() => RungeKutta4.Integrate((t, y, rate) => { }, x, 0, 2, 0)).Message);
        Assert.Equal(1, x[0]);
    }

    private sealed class Decay : OdeSystem
    {
        private readonly double[] point = new double[Simd.Width], rate = new double[Simd.Width];

        public override Span<double> Point => point;

        public override Span<double> Rate => rate;

        public override void Evaluate(double time) => Rate.Fill(-point[0] * point[0] * Math.Exp(time));

        public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps) => Math.Abs(error[0]) / 1e-8;
    }
}
