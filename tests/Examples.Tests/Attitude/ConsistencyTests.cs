namespace DaruffGen.Examples.Tests;

public sealed class ConsistencyTests
{
    // The Cramér-Rao bound on the RMSE of q, ω and b at 120 s, from an independent implementation.
    private static readonly double[] Bound = [2.27e-3, 4.1e-4, 7.9e-4];

    [Fact]
    public void TheCramerRaoBoundMatchesTheReference()
    {
        double[][] variances = AttitudeCase.CramerRaoVariances(priorScale: 1);
        Assert.All(AttitudeCase.Groups.Zip(Bound), pair => Assert.Equal(pair.Second, CampaignResult.RootSum(variances, pair.First)[^1], 5e-6));
    }

    [Fact]
    public void TheDefaultFilterIsConsistentAndNearTheBound()
    {
        CampaignResult result = Run(new AttitudeSettings(FilterKind.Da, Paper: false), 100);

        Assert.InRange(result.Consistency.MeanNees, 8, 13);
        Assert.InRange(result.Consistency.Within3Sigma, 0.985, 1);
        Assert.All(AttitudeCase.Groups.Zip(Bound), pair => Assert.InRange(result.Rmse(pair.First)[^1] / pair.Second, 0.85, 1.15));
    }

    [Fact]
    public void TheDefaultFilterConvergesFromAPriorFourTimesAsWide()
    {
        CampaignResult result = Run(new AttitudeSettings(FilterKind.Da, Paper: false, PriorScale: 4), 20);

        Assert.InRange(result.Consistency.Within3Sigma, 0.985, 1);
        Assert.All(AttitudeCase.Groups.Zip(Bound), pair => Assert.InRange(result.Rmse(pair.First)[^1] / pair.Second, 0.5, 1.5));
    }

    [Fact]
    public void DriftAloneIsOverconfident() => Assert.InRange(Run(new AttitudeSettings(FilterKind.Da, Paper: true), 3).Nees[^1], 200, 5000);

    private static CampaignResult Run(AttitudeSettings settings, int runs)
    {
        var campaign = new Campaign(settings, Seed: 1, runs);
        var result = new CampaignResult(campaign, Enumerable.Range(0, runs).Select(index => campaign.Simulate(index, CancellationToken.None)));
        Assert.Null(result.FirstFailure);
        return result;
    }
}
