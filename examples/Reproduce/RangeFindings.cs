namespace DaruffGen.Examples;

/// <summary>Results 1 to 4: the range example.</summary>
internal sealed class RangeFindings
{
    private static readonly int[] Orders = [.. Enumerable.Range(1, RangeCase.MaxOrder)];

    private readonly RangeFlow paper;
    private readonly RangeResult ode;
    private readonly RangeResult[] byOrder;

    public RangeFindings((double X, double Y)[] prior, ulong seed)
    {
        paper = new RangeFlow(prior, Paper: true, Diffusion: false, seed);
        ode = paper.Run(polynomial: false);
        byOrder = [.. Orders.Select(order => (paper with { Order = order }).Run(polynomial: true))];
    }

    public Finding Flows()
    {
        double[] distances = byOrder[^1].DistancesTo(ode);
        RangeResult guarded = (paper with { Paper = false }).Run(polynomial: true);
        double median = Statistics.Median(distances);
        return new Finding(
            "Range: the ODE flow beside the DA flow",
            $"The same {paper.Prior.Length} particles go through both flows, drift only, with Runge-Kutta 7/8. A few lie outside the series' radius of convergence, where "
                + $"the polynomial is wrong. The default filter's guard finds these: it integrates {guarded.Guard.Integrated} particles directly, and the largest distance becomes {guarded.DistancesTo(ode).Max():0.0e0}.",
            [new Claim(
                "The order-8 DA flow and the ODE flow move the particles alike.",
                $"The median distance is {median:0.0e0}, but {distances.Count(distance => distance > RangeCase.Sigma)} of {distances.Length} particles are further apart than the sensor's σ, the worst by {distances.Max():F2}.",
                "median under 1% of the sensor's σ",
                median < 0.01 * RangeCase.Sigma)],
            [RangePlots.Flows("range-flows", paper, ode, byOrder[^1])]);
    }

    public Finding ByOrder()
    {
        double[] medians = [.. byOrder.Select(result => Statistics.Median(result.DistancesTo(ode)))];
        double[] largest = [.. byOrder.Select(result => result.DistancesTo(ode).Max())];
        return new Finding(
            "Range: the ensemble at orders 1 to 8",
            "Distance from each particle's DA position to its ODE position, drift only and without the guard. Outside the radius of convergence a higher order does not help, so the largest distance does not fall with the median.",
            [new Claim(
                "Order 1 gives a straight line of particles; higher orders bend it and are more accurate.",
                $"The median distance goes from {medians[0]:0.0e0} at order 1 to {medians[^1]:0.0e0} at order 8.",
                "the median falls at every order",
                medians.Zip(medians.Skip(1)).All(pair => pair.Second < pair.First))],
            [new Figure("range-orders", 4, [.. Orders.Select(order => RangePlots.CloseUp($"Order {order}", byOrder[order - 1]))]) { PanelSize = (350, 400) }],
            new Table(["order", .. Orders.Select(order => $"{order}")], [["median", .. medians.Select(value => $"{value:0.0e0}")], ["largest", .. largest.Select(value => $"{value:F2}")]]));
    }

    public Finding Times(Effort effort, CancellationToken cancellation)
    {
        double Time(int order, bool polynomial) =>
            Timing.Median(Enumerable.InfiniteSequence(0, 1).Select(_ => (paper with { Order = order, Plain = true }).Run(polynomial).Milliseconds), effort, cancellation);

        double plain = Time(1, polynomial: false);
        double[] times = [.. Orders.Select(order => Time(order, polynomial: true))];
        Panel panel = new Panel("Time of one range update", "order of the DA flow", "time (ms)") { LogY = true, Categories = [.. Orders.Select(order => $"{order}")] }
            .Add("ODE", Mark.Bars, Ink.Blue, Orders.Select(order => (order - 1.0, plain)))
            .Add("DA", Mark.Bars, Ink.Orange, Orders.Select(order => (order - 1.0, times[order - 1])));
        return new Finding(
            "Range: time by order",
            $"Median of at least {effort.Repeats} updates after a warm-up, each by a new filter on one thread. The DA time includes building the map and evaluating it on every particle. The ODE flow has no order, so its bar repeats.",
            [
                new Claim("DA is more than 10 times faster than the ODE flow at every order.", $"The least ratio is {plain / times.Max():F1}, at order {Array.IndexOf(times, times.Max()) + 1}.", "above 10", plain / times.Max() > 10),
                new Claim("At order 1 it is 100 times faster.", $"{plain / times[0]:F0} times faster.", "at least 100", plain / times[0] >= 100),
            ],
            [new Figure("range-times", 1, panel)],
            new Table(["order", .. panel.Categories], [["DA (ms)", .. times.Select(time => $"{time:F3}")], [$"ODE ({plain:F1} ms) ÷ DA", .. times.Select(time => $"{plain / time:F1}")]]));
    }

    public Finding WithDiffusion()
    {
        RangeFlow flow = paper with { Paper = false, Diffusion = true };
        RangeResult byOde = flow.Run(polynomial: false), byDa = flow.Run(polynomial: true);
        RangeMoments truth = TruePosterior.Moments, drift = RangeMoments.Of(ode), diffused = RangeMoments.Of(byDa);
        (string Name, RangeMoments Moments)[] rows = [("true posterior", truth), ("ODE, drift only", drift), ("ODE with diffusion", RangeMoments.Of(byOde)), ("DA with diffusion", diffused)];
        return new Finding(
            "Range: diffusion, and the true posterior",
            "Drift alone squeezes the particles onto a thin arc. Diffusion restores the thickness of the ring. "
                + "These are the flows alone, without the default filter's correction. The true posterior's moments are by quadrature.",
            [
                new Claim(
                    "With diffusion the ensemble is as thick as the true posterior.",
                    $"Radial σ {diffused.RadialSigma:F3}, against {truth.RadialSigma:F3} true and {drift.RadialSigma:F3} with drift only.",
                    "between 0.085 and 0.115",
                    diffused.RadialSigma is > 0.085 and < 0.115),
                new Claim(
                    "Along the ring the flow is too narrow even so: a limit of the flow alone.",
                    $"Variance of y {diffused.VarianceY:F3}, against {truth.VarianceY:F3} true."),
            ],
            [RangePlots.Flows("range-diffusion", flow, byOde, byDa)],
            new Table(
                ["", "mean x", "mean y", "variance x", "covariance", "variance y", "radial σ"],
                [.. rows.Select(row => Cells(row.Name, row.Moments))]))
        {
            BeyondPaper = true,
        };
    }

    private static string[] Cells(string name, RangeMoments m) =>
        [name, .. new[] { m.MeanX, m.MeanY, m.VarianceX, m.CovarianceXy, m.VarianceY, m.RadialSigma }.Select(value => $"{value:F4}")];
}
