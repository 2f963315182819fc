using DaruffGen.CompilerServices;

namespace DaruffGen.Runtime.Tests.Singularities;

public class RoutineCancellationTests
{
    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e-5, 1e-6)]
    [InlineData(5e-7, 1e-6)]
    [InlineData(0, 1e-6)]
    public void ARoutineIsMendedLikeAnUnrolledMethod(double w, double guard)
    {
        void Plain(ReadOnlySpan<double> u, Span<double> x, Span<double> y) =>
            y[0] = Math.Abs(x[0]) < guard ? 0.5 : (1 - Math.Cos(x[0])) / (x[0] * x[0]);

        void Traced(ReadOnlySpan<double> u, Span<double> x, Span<double> y)
        {
            Run run = Run.Current;
            if (run.Compare(run.Apply(Series.Abs, "Abs", run.Of(x[0]), "here"), run.Of(guard), "here").Left < guard)
            {
                y[0] = 0.5;
                return;
            }

            y[0] = run.Keep(run.Divide(1 - run.Apply(Series.Cos, "Cos", run.Of(x[0]), "here"), run.Of(x[0]) * run.Of(x[0]), "here"));
        }

        using var expansion = new Expansion(new Routine("Versine", 1, 1, Plain, Traced).Kernel, new LoopAlgebra(1, 4), uniforms: 0);
        expansion.SetPoint(0, 1, [w], nameof(w));
        expansion.Run();
        TaylorMap map = expansion.ToMap();
        double[] expected = [0.5 - w * w / 24, -w / 12, -1.0 / 24 + w * w / 120, w / 180, 1.0 / 720];
        Assert.All(Enumerable.Range(0, 5), k => Assert.Equal(expected[k], map.Coefficient(0, k), 1e-11));
    }
}
