namespace DaruffGen.Runtime.Tests.Filtering;

public class LongPredictionTests
{
    [Theory]
    [InlineData("da", 0)]
    [InlineData("par", 1.7e9)]
    [InlineData("ekf", 0)]
    [InlineData("ekf", 1.7e9)]
    public void AShortBurnAndABurstOfNoiseAreNotSteppedOver(string kind, double epoch)
    {
        IFilter filter = Kit.Make(kind, new Burn { Epoch = epoch }, [0, 0], [1, 0, 0, 0], new() { StartTime = epoch, Particles = kind == "par" ? 64 : 5000 });
        filter.Predict(epoch + 100);
        Kit.Near([387.5, 5], filter.Mean, 1e-2);
        filter.Predict(epoch + 200);
        Assert.Equal(10, filter.Covariance[3], kind == "ekf" ? 1e-3 : kind == "par" ? 5 : 1);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void TheRoundingOfALateEpochDoesNotStallTheSteps(string kind)
    {
        IFilter filter = Kit.Make(kind, new Shaken(), [0], [1e-6], new() { StartTime = Shaken.Epoch, Particles = 16 });
        filter.Predict(Shaken.Epoch + 1);
        Assert.Equal(10 * Math.Sin(3), filter.Mean[0], 1e-4);
    }

    [Fact]
    public void ADensityNeedNotBeValidWhereOnlyARejectedStepGoes()
    {
        IFilter filter = Kit.Make("ekf", new Population(), [100], [1]);
        filter.Predict(5);
        Kit.HasMoments(filter, [100 * Math.Exp(-5)], [Math.Exp(-5)], 1e-7);
    }

    [Theory]
    [InlineData("da", 0.5)]
    [InlineData("da", 0)]
    [InlineData("par", 0.5)]
    public void NoiseDoesNotGrowAlongAnUnstableMeanThatNoParticleFollows(string kind, double sigma)
    {
        // The particles settle in the wells at ±1, where the variance is q/4 and x² averages 1 − q/2.
        IFilter filter = Kit.Make(kind, new DoubleWell(), [0], [sigma * sigma], new() { Particles = 500 });
        filter.Predict(12);
        Assert.Equal(0.995, Kit.Particles(filter).Average(x => x * x), 0.06);
    }
}
