using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

public partial class TimeInputTests
{
    private const double Unix = 1.7e9;

    public static TheoryData<int, double, double, double> Inputs => new()
    {
        { 0, 0, 10, 1002 },
        { 0, Unix, 10, 1002 },
        { 1, 0, 60, 12 },
        { 1, 0, 64, 12.8 },
        { 1, 0, 512, 102.4 },
        { 2, 0, 1000, 1 },
        { 3, 0, 1000, Math.Sqrt(Math.PI) },
        { 4, 0, 200 * Math.PI, 200 * Math.Acos(0.999) },
        { 5, 0, 1000, 2 },
        { 6, 0, 1000, 1 },
    };

    [Theory]
    [MemberData(nameof(Inputs))]
    public void AnInputIsNeverSteppedOver(int form, double epoch, double length, double area)
    {
        foreach (string kind in new[] { "ekf", "da", "ode" })
        {
            IFilter filter = Kit.Make(kind, new Input { Form = form, Epoch = epoch }, [0], [1e-4], new() { StartTime = epoch, Particles = 16 });
            filter.Predict(epoch + length);
            Assert.Equal(area, filter.Mean[0], 1e-6);
        }

        TaylorMap backwards = FilterMaps.Transition(new Input { Form = form, Epoch = epoch }, [0], epoch + length, epoch);
        Assert.Equal(-area, backwards.ConstantPart()[0], 1e-6);
    }

    [Theory]
    [InlineData(0, 10, 1002)]
    [InlineData(1, 64, 12.8)]
    [InlineData(1, 128, 25.6)]
    [InlineData(2, 10, 0.177245385090552)]
    public void AnInputOutOfSightIsFoundBySampling(int form, double length, double area)
    {
        Func<double, double>[] inputs =
        [
            t => (20 * t) + (t is > 7 and < 9 ? 1 : 0),
            t => t % 1 is > 0.6 and < 0.8 ? 1 : 0,
            t => Math.Exp(-Math.Pow((t - 7.9) / 0.1, 2)),
        ];
        var filter = new ExtendedKalmanFilter(new Hidden { Input = inputs[form] }, [0], [1e-4]);
        filter.Predict(length);
        Assert.Equal(area, filter.Mean[0], 1e-9);
    }

    [Theory]
    [InlineData("ekf")]
    [InlineData("da")]
    [InlineData("ode")]
    public void TheModelIsNotCalledOutsideTheInterval(string kind)
    {
        List<double> times = [];
        var model = new Hidden { Input = t => Record(times, t) };
        foreach (double? step in new double?[] { null, 0.1 })
        {
            Kit.Make(kind, model, [0], [1], new() { StartTime = 6.8, PropagationStep = step, Particles = 8, Threads = 1 }).Predict(11.6);
        }

        RungeKutta78.Integrate((t, x, rate) => rate[0] = Record(times, t) - x[0], new double[] { 1 }, 6.8, 11.6);
        Assert.Equal((6.8, 11.6), (times.Min(), times.Max()));
    }

    [Theory]
    [InlineData(50)]
    [InlineData(1000)]
    public void TheOriginOfTimeDoesNotMatter(double hertz)
    {
        double w = 2 * Math.PI * hertz;
        double[] state = [1, 0];
        RungeKutta78.Integrate((t, x, rate) => (rate[0], rate[1]) = (w * x[1], -w * x[0]), state, Unix, Unix + 1);
        Kit.Near([1, 0], state, 1e-8);
        foreach (string kind in new[] { "ekf", "da" })
        {
            IFilter filter = Kit.Make(kind, new Phasor { Rate = w }, [1, 0], [1e-8, 0, 0, 1e-8], new() { StartTime = Unix, Particles = 16 });
            filter.Predict(Unix + 1);
            Kit.Near([1, 0], filter.Mean, 1e-8);
        }
    }

    // The product of a frequency and a Unix time is itself rounded, to about 1e-4 of a radian here.
    [Theory]
    [InlineData(Unix, 1e-8)]
    [InlineData(0, 3e-3)]
    public void AWaveAtALateEpochIsAsAccurateAsItsFormula(double origin, double tolerance)
    {
        const double W = 314;
        double[] state = [0];
        RungeKutta78.Integrate((t, x, rate) => rate[0] = W * Math.Cos(W * (t - origin)), state, Unix, Unix + 1);
        Assert.Equal(Math.Sin(W * (Unix + 1 - origin)) - Math.Sin(W * (Unix - origin)), state[0], tolerance);
    }

    [Fact]
    public void ADelegateIsToldOfItsPulses()
    {
        static void Pulse(double t, ReadOnlySpan<double> x, Span<double> rate) => rate[0] = t is > 7 and <= 9 ? 1 : 0;
        double[] stopped = [0], limited = [0];
        RungeKutta78.Integrate(Pulse, stopped, 10, 0, new StepLimits { Stops = [9, 7, 30] });
        RungeKutta78.Integrate(Pulse, limited, 0, 10, new StepLimits { MaxStep = 1 });
        Assert.Equal(-2, stopped[0], 1e-15);
        Assert.Equal(2, limited[0], 1e-9);
        Assert.Throws<ArgumentException>(() => new StepLimits { MaxStep = 0 });
    }

    private static double Record(List<double> times, double time)
    {
        times.Add(time);
        return Math.Sin(time);
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Input
    {
        public int Form { get; init; }

        public double Epoch { get; init; }

        [Dynamics]
        private double Rate(ReadOnlySpan<double> x, double time)
        {
            double t = time - Epoch;
            return Form switch
            {
                0 => (20 * t) + (t > 7 && t < 9 ? 1 : 0),
                1 => t % 1 > 0.6 && t % 1 < 0.8 ? 1 : 0,
                2 => Math.Abs(t - 777) < 1.0 / 65536 ? 32768 : 0,
                3 => 1e4 * Math.Exp(-Math.Pow((t - 777) * 1e4, 2)),
                4 => Math.Sin(t) > 0.999 ? 1 : 0,
                5 => 1e3 * (Math.Tanh(1e5 * (t - 777)) - Math.Tanh(1e5 * (t - 777.001))),
                _ => 1e6 * t * Math.Exp(-1e3 * t),
            };
        }
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Hidden
    {
        public Func<double, double> Input { get; set; } = t => t;

        [Dynamics]
        private double Rate(ReadOnlySpan<double> x, double t) => Input(t);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Phasor
    {
        public double Rate { get; init; }

        [Dynamics]
        private void Turn(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (Rate * x[1], -Rate * x[0]);
    }
}
