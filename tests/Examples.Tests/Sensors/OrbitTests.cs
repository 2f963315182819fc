using System.Text.Json;
using static DaruffGen.Examples.OrbitModel;

namespace DaruffGen.Examples.Tests;

public sealed class OrbitTests
{
    [Fact]
    public void TheDynamicsConserveEnergyAndPolarMomentum()
    {
        static double Energy(double[] x)
        {
            double r = Vector3.From(x).Length, legendre = 1.5 * Math.Pow(x[2] / r, 2) - 0.5;
            return Math.Pow(Vector3.From(x.AsSpan(3)).Length, 2) / 2 - Mu / r * (1 - J2 * Math.Pow(Radius / r, 2) * legendre);
        }

        static double Momentum(double[] x) => x[0] * x[4] - x[1] * x[3];

        double[][] states = [.. new OrbitScenario().Simulate(new Noise(1)).Select(look => look.Truth)];
        Assert.All(states, x => Assert.Equal(1, Energy(x) / Energy(states[0]), 1e-9));
        Assert.All(states, x => Assert.Equal(1, Momentum(x) / Momentum(states[0]), 1e-9));
    }

    [Fact]
    public void TheMeanOrbitIsHighAboveTheHorizonAtEveryLook() =>
        Assert.All(new OrbitScenario(0).Simulate(new Noise(1)), look =>
        {
            Vector3 station = OrbitScenario.Model().StationAt(look.Time);
            Assert.InRange(double.RadiansToDegrees(Math.Asin((Vector3.From(look.Truth) - station).Unit.Dot(station.Unit))), 20, 90);
        });

    [Fact]
    public void WithAWidePriorOnlyDaruffIsConsistent()
    {
        (double daruff, double ekf) = MeanNees("1");
        Assert.InRange(daruff, 3.5, 9.5);
        Assert.InRange(ekf, 50, double.MaxValue);
    }

    [Fact]
    public void WithANarrowPriorBothAreConsistentAndAgree()
    {
        (double daruff, double ekf) = MeanNees("0.01");
        Assert.InRange(ekf, 3.5, 9.5);
        Assert.Equal(ekf, daruff, 0.3);
    }

    [Fact]
    public void FromTwentyKilometresNoOrbitIsLost()
    {
        using var sandbox = new Sandbox();
        sandbox.Succeed("orbit", "--runs", "4", "--prior-scale", "20");
        JsonElement score = sandbox.Json("summary.json").GetProperty("daruff");

        Assert.Equal(0, score.GetProperty("diverged").GetInt32());
        Assert.InRange(score.GetProperty("rmse").GetDouble(), 0, 200);
    }

    [Fact]
    public void RunsThatDivergeCountAsInconsistent()
    {
        var score = OrbitScore.Of([new(4, 3, 1), new(20, 4, 1), OrbitError.Diverged, OrbitError.Diverged]);
        Assert.Equal(new OrbitScore(12, double.PositiveInfinity, 0.25, Math.Sqrt(12.5), 1, 2), score);
    }

    private static (double Daruff, double Ekf) MeanNees(string priorScale)
    {
        using var sandbox = new Sandbox();
        sandbox.Succeed("orbit", "--runs", "12", "--prior-scale", priorScale);
        Dictionary<string, double[]> table = sandbox.Table("consistency.csv");
        JsonElement summary = sandbox.Json("summary.json");
        Assert.Equal(table["nees"][^1], summary.GetProperty("daruff").GetProperty("meanNees").GetDouble());
        return (table["nees"][^1], table["ekf_nees"][^1]);
    }
}
