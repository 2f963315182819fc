using DaruffGen.Examples;

namespace DaruffGen.Runtime.Tests.Filtering;

public class RepeatabilityTests
{
    [Theory]
    [InlineData("da")]
    [InlineData("random")]
    [InlineData("par")]
    public void OneSeedGivesOneResultWhateverTheThreadCount(string kind)
    {
        double[] Run(int threads, ulong seed)
        {
            var cart = new Cart { Density = 1 };
            IFilter filter = Kit.Make(kind, cart, [0, 1], [1, 0, 0, 1], new FilterOptions { Particles = 20_001, Threads = threads, Seed = seed });
            filter.Step(1, cart.BothSensor([1, 0, 0, 1]), [1, 2]);
            return Kit.State(filter);
        }

        Assert.True(Run(1, 7).SequenceEqual(Run(2, 7)) && Run(1, 7).SequenceEqual(Run(5, 7)));
        Assert.False(Run(1, 7).SequenceEqual(Run(1, 8)));
    }

    [Theory]
    [InlineData("da", true, 100)]
    [InlineData("da", false, 9000)]
    [InlineData("random", false, 100)]
    [InlineData("ode", false, 16)]
    [InlineData("par", true, 32)]
    [InlineData("ekf", false, 2)]
    public void AnAttitudeStepAllocatesNothing(string kind, bool paper, int particles)
    {
        var model = new AttitudeModel();
        (Sensor sensor, double[] y) = (Kit.AttitudeSensor(model), Kit.AttitudeMeasurement);
        IFilter filter = Kit.Make(kind, model, Kit.AttitudeStart, Kit.AttitudeCovariance, (paper ? FilterOptions.Paper : FilterOptions.Default) with { Particles = particles });
        Assert.Equal(0, Allocated(() => filter.Step(filter.Time + 0.1, sensor, y)));
    }

    [Theory]
    [MemberData(nameof(Kit.AllFilters), MemberType = typeof(Kit))]
    public void NoiseAnglesBranchesAndMissingComponentsAllocateNothing(string kind)
    {
        var cart = new Cart { Density = 1 };
        IFilter noisy = Kit.Make(kind, cart, [0, 1], [1, 0, 0, 1]), turning = Kit.Make(kind, new Heading { Rate = 1 }, [0], [1]);
        IFilter switching = Kit.Make(kind, new Switching(), [1, 0], [1, 0, 0, 1]);
        Sensor both = cart.BothSensor([1, 0.1, 0.1, 1]), compass = new Heading().CompassSensor([1]);
        (double[] partial, double[] noise) = ([double.NaN, 1], [0.5]);
        Assert.Equal(0, Allocated(() =>
        {
            noisy.Step(noisy.Time + 1, both, partial);
            compass.SetNoise(noise);
            turning.Step(turning.Time + 1, compass, noise);
            switching.Predict(switching.Time + 1);
        }));
    }

    private static long Allocated(Action step) => Allocations.Of(step, callsPerRound: 3);
}
