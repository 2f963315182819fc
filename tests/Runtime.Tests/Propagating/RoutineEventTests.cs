using DaruffGen.Runtime.Tests.Filtering;

namespace DaruffGen.Runtime.Tests.Propagating;

/// <summary>Events on tables and lists of run-time length, whose spikes are far narrower than a step.</summary>
public partial class RoutineEventTests
{
    // The ground rises to 20 over one cell, so level flight at 5 meets it a quarter of the way up.
    [Fact]
    public void OneHighCellOfATerrainIsHit()
    {
        var model = new Overflight { Ground = new double[5000] };
        model.Ground[3777] = 20;
        Occurrence hit = new Propagator(model).Find(model.TerrainEvent(), [0.5, 5], 0, 4900);
        Kit.Near([3776.25, 1 / 20.0], [hit.State[0], hit.StateMap().Coefficient(0, 0, 1)], 1e-9);
    }

    [Fact]
    public void ANarrowMastOfAListIsHit()
    {
        var model = new Overflight { Masts = [-5, 777] };
        var propagator = new Propagator(model);
        for (int end = 800; end < 9000; end += 41)
        {
            Assert.Equal(777 - (1e-3 * Math.Sqrt(Math.Log(4))), propagator.Find(model.MastEvent(), [0, 5], 0, end)?.Time ?? 0, 1e-9);
        }
    }

    [FilterModel(States = 2, Order = 2)]
    private sealed partial class Overflight
    {
        public double[] Ground { get; init; } = new double[5000];

        public List<double> Masts { get; init; } = [];

        [Dynamics]
        private static void Fly(ReadOnlySpan<double> x, Span<double> rate) => (rate[0], rate[1]) = (1, 0);

        [Event]
        private double Terrain(ReadOnlySpan<double> x)
        {
            int cell = (int)Math.Floor(x[0]);
            return x[1] - Ground[cell] - ((x[0] - cell) * (Ground[cell + 1] - Ground[cell]));
        }

        [Event]
        private double Mast(ReadOnlySpan<double> x)
        {
            double clearance = x[1];
            foreach (double place in Masts)
            {
                clearance -= 20 * Math.Exp(-Math.Pow(1e3 * (x[0] - place), 2));
            }

            return clearance;
        }
    }
}
