using DaruffGen.Runtime.Tests.Filtering;
using static DaruffGen.Runtime.Tests.Posteriors.Quadrature;

namespace DaruffGen.Runtime.Tests.Posteriors;

public class AnyNoiseTests
{
    private static readonly FilterOptions Options = new() { Particles = 2500 };
    private static readonly Scalar Model = new();

    // From a plain reading, through one that makes a second mode where no prior particle lies, to a clear outlier.
    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(4, 1)]
    [InlineData(6, 0.1)]
    [InlineData(40, 0.5)]
    public void StudentsNoiseGivesItsPosterior(double y, double scale)
    {
        var filter = new DaruffFilter(Model, [0], [1], Options);
        Sensor sensor = Model.PlainSensor([scale * scale]);
        sensor.DegreesOfFreedom = 4;
        double Student(double x) => Math.Log(3.0 / 8 / scale) - 2.5 * Math.Log(1 + Math.Pow((y - x) / scale, 2) / 4);
        Of(x => Gaussian(x, 0, 1) + Student(x), -10, 10).Check(filter, filter.Update(sensor, [y]));
    }

    [Theory]
    [InlineData(1, 1, 1 / Math.PI)]
    [InlineData(3, 1, 0.36755259694786135)]
    [InlineData(0.3, 2, 1 / Math.Tau)]
    [InlineData(1e12, 2, 1 / Math.Tau)]
    [InlineData(1, 3, 1 / (Math.PI * Math.PI))]
    public void StudentsDensityHasItsPeak(double degrees, int components, double peak) =>
        Assert.Equal(Math.Log(peak), StudentsT.LogPeakRatio(degrees, components) - 0.5 * components * Math.Log(Math.Tau), 1e-11);

    [Fact]
    public void ALikelihoodReadsItsValuesParametersAndTime()
    {
        var filter = new OdeFlowFilter(Model, [3], [4], Options);
        UpdateResult result = filter.Step(1, new Scalar { Gain = 0.5 }.CountsSensor(), [7]);
        Of(x => Gaussian(x, 3, 4) + 7 * Math.Log(x) - x, 0, 30).Check(filter, result);
        Assert.True(result.Corrected && double.IsNaN(result.Nis) && double.IsNaN(result.Innovation[0]));
        Assert.Equal(0, filter.Update(Model.CountsSensor(), [double.NaN]).Components);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(5)]
    public void ALikelihoodMayPassItsReadingToOtherCodeAndTestItForNaN(double second)
    {
        var filter = new DaruffFilter(Model, [3], [4], Options);
        double Second(double x) => double.IsNaN(second) ? 0 : -0.5 * (x - second) * (x - second);
        Of(x => Gaussian(x, 3, 4) + 4 * Math.Log(x) - x - Math.Log(24) + Second(x), 0, 30).Check(filter, filter.Update(Model.WholeSensor(), [4, second]));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.002)]
    public void UniformNoiseGivesItsPosteriorEvenIfFewParticlesFit(double halfWidth)
    {
        var filter = new DaruffFilter(Model, [0], [1], Options);
        Assert.False(filter.Update(Model.BoxSensor(), [1, halfWidth]).Exhausted);
        Of(x => Gaussian(x, 0, 1), 1 - halfWidth, 1 + halfWidth).Check(filter);
        Assert.All(Kit.Particles(filter), x => Assert.InRange(x, 1 - halfWidth, 1 + halfWidth));
    }

    [Fact]
    public void AReadingThatNoParticleAllowsSaysSoAndChangesNothing()
    {
        var filter = new DaruffFilter(Model, [0], [1]);
        double[] before = Kit.State(filter);
        UpdateResult result = filter.Update(Model.BoxSensor(), [50, 1]);
        Assert.Equal((true, true, double.NegativeInfinity), (result.Exhausted, result.Rejected, result.LogLikelihood));
        Assert.Equal(before, Kit.State(filter));
    }

    [Fact]
    public void ALikelihoodThatIsDefinedNowhereIsAnError()
    {
        var filter = new DaruffFilter(Model, [-50], [1]);
        Assert.Contains("Sensor 'Counts' failed", Assert.Throws<ArithmeticException>(() => filter.Update(Model.CountsSensor(), [7])).Message);
    }

    [Fact]
    public void WhatCannotServeASensorRefusesItByName()
    {
        Sensor student = Model.PlainSensor([1]);
        student.DegreesOfFreedom = 4;
        IFilter[] filters =
        [
            new ExtendedKalmanFilter(Model, [3], [1]),
            new DaruffFilter(Model, [3], [1], FilterOptions.Paper),
            new OdeFlowFilter(Model, [3], [1], new() { Correction = Correction.None }),
        ];
        foreach (IFilter filter in filters)
        {
            Assert.Contains("'Plain' has Student's t", Assert.Throws<ArgumentException>(() => filter.Update(student, [1])).Message);
            Assert.Contains("'Counts' is a [Likelihood]", Assert.Throws<ArgumentException>(() => filter.Update(Model.CountsSensor(), [1])).Message);
        }

        Assert.Contains("'Plain'", Assert.Throws<ArgumentException>(() => FilterMaps.Flow(student, [3], [1], [1])).Message);
        Assert.Contains("DegreesOfFreedom", Assert.Throws<ArgumentException>(() => student.DegreesOfFreedom = 0).Message);
        Assert.Contains("'Counts'", Assert.Throws<InvalidOperationException>(() => Model.CountsSensor().Gate = 9).Message);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("random par")]
    public void AParticleOutsideTheSensorsDomainHasNoLikelihood(string kind)
    {
        IFilter filter = Kit.Make(kind, Model, [1], [0.35 * 0.35], Options);
        Assert.Contains(Kit.Particles(filter), x => x < 0);
        Of(x => Gaussian(x, 1, 0.35 * 0.35) + Gaussian(Math.Sqrt(x), 1.1, 0.0025), 0, 3).Check(filter, filter.Update(Model.RootSensor([0.0025]), [1.1]));
    }

    [Fact]
    public void WithoutTheCorrectionSuchAParticleAndItsOperationAreNamed()
    {
        var filter = new OdeFlowFilter(Model, [1], [0.25], new() { Correction = Correction.None });
        Assert.Matches(@"particle at \(-[\d.]+\): Sqrt in Models", Assert.Throws<ArithmeticException>(() => filter.Update(Model.RootSensor([1]), [1])).Message);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("random par")]
    public void AParticleOutsideTheDomainOfTheDynamicsIsLost(string kind)
    {
        IFilter filter = Kit.Make(kind, new Tank(), [1], [1], Options);
        static double Prior(double root) => Gaussian(root * root, 1, 1) + Math.Log(root);
        filter.Predict(1);
        Of(Prior, 0, 4).Check(filter);
        filter.Update(new Tank().LevelSensor([0.04]), [0.3]);
        Of(x => Prior(x) + Gaussian(x, 0.3, 0.04), 0, 4).Check(filter);
        Assert.ThrowsAny<ArithmeticException>(() => Kit.Make(kind, new Tank(), [-1], [1]).Predict(1));
    }

    [Fact]
    public void AParticleThatRunsIntoTheEdgeOfTheDomainIsLost()
    {
        // √x falls by t/2, so that after 1.6 only the levels above 0.64 are left.
        var filter = new DaruffFilter(new Drain(), [1], [0.0625], Options);
        filter.Predict(1.6);
        Of(x => Gaussian(Math.Pow(Math.Sqrt(x) + 0.8, 2), 1, 0.0625) + Math.Log(1 + 0.8 / Math.Sqrt(x)), 1e-5, 1).Check(filter);
    }

    [Fact]
    public void TheGateAndTheNisComeFromTheEnsembleWhereTheSensorIsFlatAtTheMean()
    {
        // x² has the mean 1.0025 and the variance 2.01, to which the noise adds 0.01.
        Sensor sensor = Model.SquareSensor([0.01]);
        sensor.Gate = 9;
        UpdateResult typical = new DaruffFilter(Model, [0.05], [1], Options).Update(sensor, [1]);
        Assert.False(typical.Rejected);
        Kit.Near([-0.0025, 0], [typical.Innovation[0], typical.Nis], 1e-3);
        UpdateResult wild = new DaruffFilter(Model, [0.05], [1], Options).Update(sensor, [30]);
        Assert.True(wild.Rejected);
        Assert.Equal(1, wild.Nis / (29 * 29 / 2.02), 0.2);
    }

    [Fact]
    public void TheGateLetsThroughAReadingOfALightMode()
    {
        var filter = new DaruffFilter(Model, [1], [1], Options);
        filter.Update(Model.SquareSensor([0.04]), [4]);
        Assert.Equal(1 / (1 + Math.Exp(4)), filter.Modes()[1].Weight, 0.01);
        Sensor plain = Model.PlainSensor([0.04]);
        plain.Gate = 9;
        Assert.False(filter.Update(plain, [-2]).Rejected);
        Assert.Equal(-2, filter.Mean[0], 0.02);
    }
}
