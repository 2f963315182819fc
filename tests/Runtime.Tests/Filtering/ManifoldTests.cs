namespace DaruffGen.Runtime.Tests.Filtering;

public class ManifoldTests
{
    private const double Degree = Math.PI / 180, Variance = 25 * Degree * Degree;

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void AnglesMeetAcrossTheCut(string kind)
    {
        IFilter filter = Kit.Make(kind, new Heading(), [179 * Degree], [Variance]);
        Sensor compass = new Heading().CompassSensor([Variance]);
        compass.Gate = 4;
        UpdateResult result = filter.Update(compass, [-177 * Degree]);
        Kit.Near([4 * Degree, 16.0 / 50], [result.Innovation[0], result.Nis], 1e-9);
        Kit.HasMoments(filter, [-179 * Degree], [Variance / 2], 1e-5);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void ATurningAngleStaysWrapped(string kind)
    {
        IFilter filter = Kit.Make(kind, new Heading { Rate = 100 * Degree }, [0], [Variance]);
        filter.Predict(10);
        Kit.HasMoments(filter, [-80 * Degree], [Variance], 1e-9);
    }

    [Fact]
    public void GivenParticlesOnBothSidesOfTheCutHaveTheCircularMean()
    {
        var filter = new DaruffFilter(new Heading(), [Math.PI], [Variance], particles: [176 * Degree, -174 * Degree]);
        Kit.HasMoments(filter, [-179 * Degree], [Variance], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void QuaternionsAreNormalisedAndEitherSignIsTheSameMeasurement(string kind)
    {
        const double Sigma = 0.02;
        double[] covariance = Covariance.FromSigmas(Sigma, Sigma, Sigma, Sigma);
        IFilter[] filters = [Kit.Make(kind, new Orientation(), [0, 0, 0, 1], covariance), Kit.Make(kind, new Orientation(), [0, 0, 0, 1], covariance)];
        filters[0].Update(new Orientation().CameraSensor(covariance), [Math.Sin(0.04), 0, 0, Math.Cos(0.04)]);
        filters[1].Update(new Orientation().CameraSensor(covariance), [-Math.Sin(0.04), 0, 0, -Math.Cos(0.04)]);

        Assert.Equal(Kit.State(filters[0]), Kit.State(filters[1]));
        Kit.Near([Math.Sin(0.02), 0, 0, Math.Cos(0.02), Sigma / Math.Sqrt(2)], [.. filters[0].Mean, filters[0].Sigma(1)], 3e-4);
        Assert.All(Kit.Particles(filters[0]).Chunk(4).Append([.. filters[0].Mean]), q => Assert.Equal(1, q.Sum(entry => entry * entry), 1e-14));
    }
}
