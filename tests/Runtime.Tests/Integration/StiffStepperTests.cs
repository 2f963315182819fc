using System.Numerics;

namespace DaruffGen.Runtime.Tests.Integration;

/// <summary>The implicit method and the watch that chooses it, on a single trajectory.</summary>
public sealed class StiffStepperTests
{
    [Fact]
    public void TheStagesIntegratePolynomialsExactly()
    {
        for (int stage = 0; stage < Radau.Stages; stage++)
        {
            int powers = stage == Radau.Stages - 1 ? (2 * Radau.Stages) - 1 : Radau.Stages;
            for (int power = 0; power < powers; power++)
            {
                double sum = Vectors.Dot(Radau.Row(stage), [.. Radau.Nodes.Select(node => Math.Pow(node, power))]);
                Assert.Equal(Math.Pow(Radau.Nodes[stage], power + 1) / (power + 1), sum, 1e-15);
            }
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1)]
    [InlineData(1e4)]
    public void TheLyapunovSolverUndoesItsOperator(double step)
    {
        double[] jacobian = [0, 1, 0, -1e8, -20, 1e8, 0, 0, -0.1], x = [1, 2e3, -0.5, 2e3, 3e8, 1e4, -0.5, 1e4, 2], product = new double[9];
        Complex shift = step * RadauModes.Values[^1];
        Matrices.Multiply(jacobian, x, 3, product);
        Matrices.Symmetrize(product, 3);
        double[] re = [.. x.Zip(product, (value, rate) => value - (2 * shift.Real * rate))];
        double[] im = [.. product.Select(rate => -2 * shift.Imaginary * rate)];
        var solver = new LyapunovSolver(3);
        solver.Factor(jacobian, 1e4, shift);
        solver.Solve(re, im);
        Assert.All(Enumerable.Range(0, 9), i => Assert.InRange((new Complex(re[i], im[i]) - x[i]).Magnitude / Math.Abs(x[i]), 0, 0.01));
    }

    [Fact]
    public void TheDenseOutputOfAFastStateIsAccurate()
    {
        var system = new Follower(_ => 1e9);
        system.Run(20);
        Assert.InRange(system.ImplicitSteps, 1, 100);
        Assert.InRange(system.WorstInside, 0, 10 * Follower.Tolerance);
    }

    [Fact]
    public void TheMethodChangesAsStiffnessComesAndGoes()
    {
        var system = new Follower(time => 1e7 * Math.Exp(12 * (Math.Cos(time / 10) - 1)));
        system.Run(140);
        Assert.InRange(system.Changes, 5, 9);
        Assert.InRange(system.Steps, 1, 3000);
        Assert.Equal(Math.Sin(140), system.Point[0], 10 * Follower.Tolerance);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(0.3)]
    [InlineData(3)]
    [InlineData(1e3)]
    public void DifferencesRescueAWrongJacobian(double slant)
    {
        var system = new Follower(_ => 1e7) { Slant = slant };
        system.Run(20);
        Assert.InRange(system.Steps, 1, 3000);
        Assert.Equal(Math.Sin(20), system.Point[0], 10 * Follower.Tolerance);
    }

    [Fact]
    public void AFailedTrialLeavesNoTrace()
    {
        Follower watched = new(_ => 1), unwatched = new(_ => 1) { Layout = null };
        watched.Run(3000);
        unwatched.Run(3000);
        Assert.Equal(unwatched.Point[0], watched.Point[0]);
        Assert.InRange(watched.Evaluations, unwatched.Evaluations + 1, 1.02 * unwatched.Evaluations);
    }

    [Fact]
    public void AnEarlierCourseLeavesNoTrace()
    {
        Follower used = new(_ => 1e6), fresh = new(_ => 1e6);
        used.Run(7);
        used.Run(3);
        fresh.Run(3);
        Assert.Equal((fresh.Point[0], fresh.Evaluations), (used.Point[0], used.Evaluations));
    }

    /// <summary>x = sin t, to which any other x decays at a rate that depends on the time. It keeps count of how it is stepped.</summary>
    private sealed class Follower(Func<double, double> decay) : OdeSystem, IStiffSystem, IStepObserver
    {
        public const double Tolerance = 1e-10;

        private readonly AlignedBuffer point = new(Simd.Width);
        private readonly AlignedBuffer rate = new(Simd.Width);
        private Integrator integrator;
        private bool wasImplicit;

        public override Span<double> Point => point.Span;

        public override Span<double> Rate => rate.Span;

        public StiffLayout Layout { get; init; } = new(1);

        /// <summary>The Jacobian that it tells is this many times the true one.</summary>
        public double Slant { get; init; } = 1;

        public int Evaluations { get; private set; }

        public int Steps { get; private set; }

        public int ImplicitSteps { get; private set; }

        public int Changes { get; private set; }

        public double WorstInside { get; private set; }

        public void Run(double time)
        {
            integrator ??= new Integrator(this) { Observer = this };
            Point.Clear();
            Evaluations = 0;
            Assert.True(integrator.Adaptive(0, time));
        }

        public override void Evaluate(double time)
        {
            Evaluations++;
            Rate[0] = (decay(time) * (Math.Sin(time) - Point[0])) + Math.Cos(time);
        }

        public override double Error(ReadOnlySpan<double> before, ReadOnlySpan<double> error, double steps) =>
            double.IsFinite(Point[0]) ? Math.Abs(error[0]) / Tolerance : double.NaN;

        public void Differentiate(double time, ReadOnlySpan<double> state, Span<double> jacobian) => jacobian[0] = -Slant * decay(time);

        public bool Passed(Course course, IStepper stepper, double step, double fraction)
        {
            bool isImplicit = stepper is RadauStepper;
            Steps++;
            ImplicitSteps += isImplicit ? 1 : 0;
            Changes += isImplicit == wasImplicit ? 0 : 1;
            wasImplicit = isImplicit;
            Span<double> value = stackalloc double[1];
            for (double inside = 0.05; isImplicit && inside < 1; inside += 0.1)
            {
                stepper.Interpolate(inside, 1, value);
                WorstInside = Math.Max(WorstInside, Math.Abs(value[0] - Math.Sin(course.TimeAt(inside * step))));
            }

            return true;
        }
    }
}
