using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Trajectories;

/// <summary>Switches in models that loop over lists of run-time length, and so have no graph.</summary>
public partial class RoutineSwitchTests
{
    private static readonly double[] Narrow = Covariance.FromSigmas(0.1, 0.01);

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void EachZoneOfAListIsFound(string kind)
    {
        IFilter filter = Kit.Make(kind, new Zones { Spans = [(20, 1e-4), (40, 10), (79, 0.01)] }, [0, 10], Narrow, new() { Particles = 16 });
        filter.Predict(12);
        Kit.Near([7, 0.01], [filter.Mean[1], filter.Sigma(1)], 1e-6);
    }

    // Through a cell at speed s the time is 1/s, so a change of the start is carried by the ratio of the last speed to the first.
    [Fact]
    public void AMapCrossesTheCellsOfATable()
    {
        double[] speeds = [.. Enumerable.Range(0, 300).Select(cell => 1.0 + (cell % 7))];
        double time = 0.5 + speeds[1..200].Sum(speed => 1 / speed) + (0.25 / speeds[200]);
        TaylorMap map = FilterMaps.Transition(new Cells { Speeds = speeds }, [0.5], 0, time);
        Kit.Near([200.25, speeds[200], 0], [map.Coefficient(0, 0), map.Coefficient(0, 1), map.Coefficient(0, 2)], 1e-8);
    }

    [Theory]
    [InlineData("ekf")]
    [InlineData("da")]
    public void ABlockStopsUnderAListOfBrakes(string kind)
    {
        IFilter filter = Kit.Make(kind, new Braked { Brakes = [0.5, 1.5] }, [0, 3], Covariance.FromSigmas(0, 1e-3), new() { Particles = 16 });
        filter.Predict(5);
        Kit.Near([2.25, 0, 1.5e-3, 0], [filter.Mean[0], filter.Mean[1], filter.Sigma(0), filter.Sigma(1)], 1e-6);
        Kit.Near([3.5 * 3.5 / 4, 0], FilterMaps.Transition(new Braked { Brakes = [2] }, [0, 3], 0, 5).Evaluate([0, 0.5]), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Kit.ExactFilters), MemberType = typeof(Kit))]
    public void EachBurnOfAScheduleIsFound(string kind)
    {
        List<(double Start, double Length)> burns = [(123, 1.0 / 1024), (777, 1.0 / 65536), (900, 50)];
        foreach (IFilterModel model in new IFilterModel[] { new Inline { Burns = burns }, new Called { Burns = burns } })
        {
            IFilter filter = Kit.Make(kind, model, [0, 0], Narrow, new() { Particles = 16 });
            filter.Predict(1000);
            Assert.Equal(3 + 1, filter.Mean[1], 1e-6);
        }
    }

    [Theory]
    [InlineData("ekf")]
    [InlineData("da")]
    public void EachBumpOfAListIsFound(string kind)
    {
        IFilter filter = Kit.Make(kind, new Bumps { Places = [13, 79] }, [0, 0], Narrow, new() { Particles = 16 });
        filter.Predict(100);
        Assert.Equal(2 * Math.Sqrt(Math.PI), filter.Mean[1], 1e-6);
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Zones
    {
        public List<(double Start, double Length)> Spans { get; init; } = [];

        [Dynamics]
        private void Coast(ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = x[1];
            foreach ((double start, double length) in Spans)
            {
                rate[1] -= x[0] > start && x[0] < start + length ? x[1] / length : 0;
            }
        }
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Cells
    {
        public double[] Speeds { get; init; } = [];

        [Dynamics]
        private double Move(ReadOnlySpan<double> x) => Speeds[(int)x[0]];
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Braked
    {
        public List<double> Brakes { get; init; } = [];

        [Dynamics]
        private void Slide(ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = x[1];
            foreach (double brake in Brakes)
            {
                rate[1] -= brake * Math.Sign(x[1]);
            }
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Inline
    {
        public List<(double Start, double Length)> Burns { get; init; } = [];

        public Func<double, double> Drift { get; set; } = t => 2e-6 * t;

        [Dynamics]
        private void Fly(ReadOnlySpan<double> x, Span<double> rate, double t)
        {
            (rate[0], rate[1]) = (x[1], Drift(t));
            foreach ((double start, double length) in Burns)
            {
                rate[1] += t >= start && t < start + length ? 1 / length : 0;
            }
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Called
    {
        public List<(double Start, double Length)> Burns { get; init; } = [];

        [Dynamics]
        private void Fly(ReadOnlySpan<double> x, Span<double> rate, double t) => (rate[0], rate[1]) = (x[1], Thrust(t) + 1e-3);

        private double Thrust(double t) => Burns.Where(burn => t >= burn.Start && t < burn.Start + burn.Length).Sum(burn => 1 / burn.Length);
    }

    // At t = 777 one tick of the clock is a billionth of the pulse, which error control must not chase.
    [Fact]
    public void ANarrowPulseLateInAnIntervalKeepsItsDigits()
    {
        TaylorMap map = FilterMaps.Transition(new Pulses { Times = [777] }, [1], 0, 1000);
        Assert.Equal(Math.Exp(Math.Sqrt(Math.PI)), map.ConstantPart()[0], 1e-12);
    }

    [FilterModel(States = 1, Order = 2)]
    private sealed partial class Pulses
    {
        public List<double> Times { get; init; } = [];

        [Dynamics]
        private void Grow(double t, ReadOnlySpan<double> x, Span<double> rate)
        {
            foreach (double time in Times)
            {
                rate[0] += 1e4 * Math.Exp(-Math.Pow(1e4 * (t - time), 2)) * x[0];
            }
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Bumps
    {
        public List<double> Places { get; init; } = [];

        [Dynamics]
        private void Pass(ReadOnlySpan<double> x, Span<double> rate)
        {
            rate[0] = 1;
            foreach (double place in Places)
            {
                rate[1] += 100 * Math.Exp(-Math.Pow(100 * (x[0] - place), 2));
            }
        }
    }
}
