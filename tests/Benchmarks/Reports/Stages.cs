namespace DaruffGen.Benchmarks;

/// <summary>Times each stage of an attitude step on its own, at the middle of a run.</summary>
internal static class Stages
{
    private const int States = AttitudeCase.States, Particles = AttitudeCase.PaperParticles, Step = AttitudeCase.Steps / 2;

    public static void Print()
    {
        Dictionary<string, double> paper = Measure(FilterOptions.Paper), own = Measure(FilterOptions.Default);
        static string Cell(Dictionary<string, double> column, string stage) => column.TryGetValue(stage, out double ns) ? $"{ns / 1e3:N0}" : "";
        Console.WriteLine("| stage, µs | paper preset | default |\n| --- | --- | --- |");
        foreach (string stage in paper.Keys.Union(own.Keys))
        {
            Console.WriteLine($"| {stage} | {Cell(paper, stage)} | {Cell(own, stage)} |");
        }

        Console.WriteLine($"| sum | {paper.Values.Sum() / 1e3:N0} | {own.Values.Sum() / 1e3:N0} |");
    }

    private static Dictionary<string, double> Measure(FilterOptions options)
    {
        Tracking tracking = Tracking.Attitude("da", options);
        var filter = (DaruffFilter)tracking.Follow(Step);
        (double time, double[] reading) = tracking.Log[Step];
        var tools = new EnsembleTools(((IFilterModel)new AttitudeModel()).Describe(), threads: 1);
        var motions = new Motions(tools.Model, options);
        (double[] mean, double[] covariance, Cloud before) = ([.. filter.Mean], [.. filter.Covariance], CloudOf(filter));
        Propagation propagation = motions.Propagation(mean, covariance, filter.Time, time);
        filter.Predict(time);

        Reading taken = new Readings(tools.Model).Take(tracking.Sensor, reading, time);
        var innovation = new Innovation(States, taken);
        Flow Prepare()
        {
            taken.Take(tracking.Sensor, reading, time);
            innovation.Linearize(filter.Mean);
            innovation.Compare(filter.Covariance);
            return motions.Flow(innovation, filter.Mean, filter.Covariance);
        }

        (Cloud predicted, Flow flow) = (CloudOf(filter), Prepare());
        (Motion Motion, Ensemble Source)[] moves = [(propagation, before.Particles), (flow, predicted.Particles)];
        PolynomialSystem[] systems = [.. moves.Select(move => motions.Polynomials(move.Motion))];
        var times = new Dictionary<string, double>
        {
            ["transition map"] = Timing.LeastNs(() => systems[0].Expand(null)),
            ["innovation and regression"] = Timing.LeastNs(() => Prepare()),
            ["flow map"] = Timing.LeastNs(() => systems[1].Expand(null)),
        };

        var next = new Cloud(States, Particles);
        (MapTransport transport, Moments moments) = (new MapTransport(States, tools.Workers), tools.Moments);
        if (options.CombineMaps)
        {
            times["combining the maps"] = Timing.LeastNs(() =>
            {
                motions.Chain.Reset(mean);
                motions.Chain.Append(systems[0].Map);
                motions.Chain.End(covariance, next.Mean, next.Covariance);
                motions.Chain.Append(systems[1].Map);
            });
            times["evaluating maps"] = Timing.LeastNs(() => transport.Move(motions.Chain.ToStateMap(), before.Particles, next.Particles));
            times["moments"] = Timing.LeastNs(() => moments.Measure(next));
            return times;
        }

        var guard = new Guard(States, Particles, options.GuardTolerance.Value, new DirectTransport(tools.Workers), moments);
        void Move(bool check)
        {
            for (int i = 0; i < moves.Length; i++)
            {
                guard.Suspects.Begin(systems[i].Map, moves[i].Source, moves[i].Motion.Centre);
                transport.Move(systems[i].Map, moves[i].Source, next.Particles, moves[i].Motion, guard.Suspects.Scores);
                _ = check ? guard.Correct(moves[i].Motion, next) : default;
            }
        }

        times["evaluating maps"] = Timing.LeastNs(() => Move(check: false));
        double measuring = Timing.LeastNs(() => moments.Measure(next));
        times["the guard's checks"] = Timing.LeastNs(() => Move(check: true)) - times["evaluating maps"] - moves.Length * measuring;

        // The moments are measured after each map, and again whenever the quaternions have been normalised.
        times["moments"] = 2 * moves.Length * measuring;
        flow.Arrive(systems[1].End);
        times["diffusion noise"] = Timing.LeastNs(() => tools.Noise.Add(next, flow.DiffusionRoot, flow.DiffusionRank, key: 0));

        (var bending, var straightness) = (new Bending(tools.Model), new Straightness(States));
        times["the correction's checks"] = Timing.LeastNs(() =>
        {
            bending.Measure(before, predicted);
            straightness.Departure(predicted, predicted.Mean, innovation, innovation.Shift);
        });
        return times;
    }

    private static Cloud CloudOf(DaruffFilter filter)
    {
        (Cloud cloud, double[] values) = (new Cloud(States, Particles), new double[States * Particles]);
        filter.CopyParticlesTo(values);
        for (int p = 0; p < Particles; p++)
        {
            cloud.Particles.Set(p, values.AsSpan(p * States));
        }

        filter.Mean.CopyTo(cloud.Mean);
        filter.Covariance.CopyTo(cloud.Covariance);
        return cloud;
    }
}
