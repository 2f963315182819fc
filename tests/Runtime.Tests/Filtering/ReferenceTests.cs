using DaruffGen.Examples;

namespace DaruffGen.Runtime.Tests.Filtering;

public class ReferenceTests
{
    private static readonly FilterOptions RangeDrift = new() { Diffusion = Diffusion.None, Tolerance = 1e-13 };

    [Theory]
    [InlineData("transition")]
    [InlineData("flow")]
    public void AttitudeMapsMatchDace(string name)
    {
        var model = new AttitudeModel();
        TaylorMap map = name == "flow"
            ? FilterMaps.Flow(Kit.AttitudeSensor(model), Kit.AttitudeStart, Kit.AttitudeCovariance, Kit.AttitudeMeasurement, options: FilterOptions.Paper)
            : FilterMaps.Transition(model, Kit.AttitudeStart, 0, 2, FilterOptions.Paper);
        var listed = Kit.Reference("attitude-maps.csv").Where(row => row[0] == name).ToDictionary(row => (row[1], row[2]), row => Kit.Numbers(row[3..])[0]);
        int[][] monomials = [.. from i in Enumerable.Range(-1, 11) from j in Enumerable.Range(-1, i + 2) select Enumerable.Range(0, 10).Select(v => (v == i ? 1 : 0) + (v == j ? 1 : 0)).ToArray()];
        Assert.Equal(66, monomials.Length);
        AssertMatches(map, from output in Enumerable.Range(0, 10) from powers in monomials select (output, powers, listed.GetValueOrDefault(($"{output}", string.Concat(powers)))));
    }

    [Fact]
    public void RangeMapMatchesDace()
    {
        TaylorMap map = FilterMaps.Flow(new RangeModel().RangeSensor([0.01]), [-3.5, 0], [1, 0.5, 0.5, 1], [1], options: RangeDrift);
        AssertMatches(map, Kit.Reference("range-map.csv").Select(Kit.Numbers).Select(row => ((int)row[0], new[] { (int)row[1], (int)row[2] }, row[3])));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OdeFilterMatchesTheAttitudeParticles(bool vectorize)
    {
        double[][] rows = [.. Kit.Reference("attitude-particles.csv").Select(Kit.Numbers)];
        var model = new AttitudeModel();
        OdeFlowFilter Start() => new(model, Kit.AttitudeStart, Kit.AttitudeCovariance, FilterOptions.Paper with { Vectorize = vectorize }, [.. rows.SelectMany(row => row[..10])]);
        OdeFlowFilter propagated = Start(), flowed = Start();
        propagated.Predict(2);
        flowed.Update(Kit.AttitudeSensor(model), Kit.AttitudeMeasurement);
        Kit.Near([.. rows.SelectMany(row => row[10..20])], Kit.Particles(propagated), 1e-13);
        Kit.Near([.. rows.SelectMany(row => row[20..])], Kit.Particles(flowed), 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OdeFilterMatchesTheRangeParticles(bool vectorize)
    {
        var filter = new OdeFlowFilter(new RangeModel(), [-3.5, 0], [1, 0.5, 0.5, 1], RangeDrift with { Vectorize = vectorize }, RangeColumns(0));
        Assert.InRange(RangeDistances(filter).Max(), 0, 1e-9);
    }

    [Theory]
    [InlineData(1, 3.1e-2, 0.88)]
    [InlineData(2, 8.1e-3, 0.64)]
    [InlineData(4, 6.7e-4, 0.44)]
    [InlineData(6, 6.7e-5, 0.65)]
    [InlineData(8, 7.1e-6, 0.82)]
    public void UnguardedRangeMapsErrAsDaceDoes(int order, double median, double largest)
    {
        double[] distances = RangeDistances(RangeFilter(RangeDrift with { Order = order, GuardTolerance = null }));
        Assert.InRange((distances[499] + distances[500]) / 2 / median, 0.98, 1.02);
        Assert.InRange(distances[^1] / largest, 0.98, 1.02);
    }

    [Fact]
    public void GuardCatchesTheRangeParticlesOutsideTheRadiusOfConvergence()
    {
        DaruffFilter filter = RangeFilter(new FilterOptions { Diffusion = Diffusion.None });
        Assert.InRange(RangeDistances(filter)[^1], 0, 0.02);
        Assert.InRange(filter.Guard.Integrated, 1, 100);
        Assert.InRange(filter.Guard.Error, 1e-4, FilterOptions.Default.GuardTolerance.Value);
    }

    [Theory]
    [InlineData(Diffusion.Deterministic, 2)]
    [InlineData(Diffusion.Deterministic, 8)]
    [InlineData(Diffusion.Random, 1)]
    [InlineData(Diffusion.Random, 8)]
    public void GuardedFilterAgreesWithTheOdeFilterAndHasTheRadialSpread(Diffusion diffusion, int order)
    {
        var options = new FilterOptions { Diffusion = diffusion, Order = order };
        IFilter[] filters = [RangeFilter(options), new OdeFlowFilter(new RangeModel(), [-3.5, 0], [1, 0.5, 0.5, 1], options, RangeColumns(0))];
        Array.ForEach(filters, filter => filter.Update(new RangeModel().RangeSensor([0.01]), [1]));
        Kit.Near(Kit.Particles(filters[1]), Kit.Particles(filters[0]), 0.03);
        double[] radii = [.. Kit.Particles(filters[0]).Chunk(2).Select(x => double.Hypot(x[0], x[1]))];
        Assert.InRange(Math.Sqrt(radii.Average(r => r * r) - Math.Pow(radii.Average(), 2)), 0.085, 0.115);
    }

    [Fact]
    public void CombinedMapIsTheFlowAfterTheTransitionAndMovesThePaperFilter()
    {
        var model = new AttitudeModel();
        Sensor sensor = Kit.AttitudeSensor(model);
        TaylorMap transition = FilterMaps.Transition(model, Kit.AttitudeStart, 0, 2, FilterOptions.Paper);
        TaylorMap flow = FilterMaps.Flow(
            sensor, transition.ConstantPart(), transition.GaussianMoments(Kit.AttitudeCovariance).Covariance, Kit.AttitudeMeasurement, 2, FilterOptions.Paper);
        TaylorMap combined = FilterMaps.Combined(model, sensor, Kit.AttitudeStart, Kit.AttitudeCovariance, Kit.AttitudeMeasurement, 0, 2, FilterOptions.Paper);
        var filter = new DaruffFilter(model, Kit.AttitudeStart, Kit.AttitudeCovariance, FilterOptions.Paper with { Particles = 45 });
        double[][] deviations = [.. Kit.Particles(filter).Chunk(10).Select(x => x.Zip(Kit.AttitudeStart, (a, b) => a - b).ToArray())];
        filter.Step(2, sensor, Kit.AttitudeMeasurement);

        TaylorMap composed = flow.Compose(transition.WithoutConstantPart());
        double[] expected = [.. deviations.SelectMany(deviation => composed.Evaluate(deviation))];
        Kit.Near(expected, [.. deviations.SelectMany(deviation => combined.Evaluate(deviation))], 1e-13);
        Kit.Near(expected, Kit.Particles(filter), 1e-13);
    }

    [Fact]
    public void AdaptiveTransitionHasTheClosedFormCoefficients()
    {
        // x(t) = x/(1 − x·t), whose coefficient k ≥ 1 is t^(k−1)/(1 − x·t)^(k+1).
        TaylorMap map = FilterMaps.Transition(new BlowUp(), [0.5], 0, 1.5);
        AssertMatches(map, Enumerable.Range(0, 5).Select(k => (0, new[] { k }, k == 0 ? 2 : Math.Pow(1.5, k - 1) * Math.Pow(4, k + 1))));
    }

    private static double[] RangeColumns(int first) => [.. Kit.Reference("range-particles.csv").SelectMany(row => Kit.Numbers(row[first..(first + 2)]))];

    private static DaruffFilter RangeFilter(FilterOptions options) => new(new RangeModel(), [-3.5, 0], [1, 0.5, 0.5, 1], options, RangeColumns(0));

    private static double[] RangeDistances(IFilter filter)
    {
        filter.Update(new RangeModel().RangeSensor([0.01]), [1]);
        return [.. Kit.Particles(filter).Chunk(2).Zip(RangeColumns(2).Chunk(2), (a, b) => double.Hypot(a[0] - b[0], a[1] - b[1])).Order()];
    }

    private static void AssertMatches(TaylorMap map, IEnumerable<(int Output, int[] Powers, double Value)> terms)
    {
        Assert.NotEmpty(terms);
        foreach (var degree in terms.GroupBy(term => (term.Output, term.Powers.Sum())))
        {
            Kit.Near([.. degree.Select(term => term.Value)], [.. degree.Select(term => map.Coefficient(term.Output, term.Powers))], 1e-9 * degree.Max(term => Math.Abs(term.Value)));
        }
    }
}
