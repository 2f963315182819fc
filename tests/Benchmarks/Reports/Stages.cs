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
        var motions = new Motions(((IFilterModel)new AttitudeModel()).Describe(), options);
        (double[] mean, double[] covariance, Ensemble before) = ([.. filter.Mean], [.. filter.Covariance], EnsembleOf(filter));
        Propagation propagation = motions.Propagation(mean, covariance, filter.Time, time);
        filter.Predict(time);

        var innovation = new Innovation(States, tracking.Sensor.Equations);
        Flow Prepare()
        {
            innovation.Compare(tracking.Sensor, reading, time, filter.Mean, filter.Covariance);
            return motions.Flow(tracking.Sensor, innovation, filter.Mean, filter.Covariance);
        }

        (Motion Motion, Ensemble Source)[] moves = [(propagation, before), (Prepare(), EnsembleOf(filter))];
        PolynomialSystem[] systems = [.. moves.Select(move => motions.Polynomials(move.Motion))];
        var times = new Dictionary<string, double>
        {
            ["transition map"] = Timing.LeastNs(() => systems[0].Expand(null)),
            ["innovation and regression"] = Timing.LeastNs(() => Prepare()),
            ["flow map"] = Timing.LeastNs(() => systems[1].Expand(null)),
        };

        (Workers workers, Estimate next) = (new Workers(1), new Estimate(States, Particles));
        (MapTransport transport, Moments moments) = (new MapTransport(States, workers), new Moments(States, workers));
        if (options.CombineMaps)
        {
            times["combining the maps"] = Timing.LeastNs(() =>
            {
                motions.Chain.Reset(mean);
                motions.Chain.Append(systems[0].Map);
                motions.Chain.End(covariance, next.Mean, next.Covariance);
                motions.Chain.Append(systems[1].Map);
            });
            times["evaluating maps"] = Timing.LeastNs(() => transport.Move(motions.Chain.ToStateMap(), before, next.Particles));
            times["moments"] = Timing.LeastNs(() => moments.Measure(next.Particles, next.Mean, next.Covariance));
            return times;
        }

        var guard = new Guard(States, Particles, options.GuardTolerance.Value, new DirectTransport(workers), moments);
        double[] missing = new double[States * States];
        void Move(bool check)
        {
            for (int i = 0; i < moves.Length; i++)
            {
                guard.Suspects.Begin(systems[i].Map, moves[i].Source, moves[i].Motion.Centre);
                transport.Move(systems[i].Map, moves[i].Source, next.Particles, moves[i].Motion, guard.Suspects.Scores);
                _ = check ? guard.Correct(moves[i].Motion, next, missing) : default;
            }
        }

        times["evaluating maps"] = Timing.LeastNs(() => Move(check: false));
        double measuring = Timing.LeastNs(() => moments.Measure(next.Particles, next.Mean, next.Covariance));
        times["the guard's checks"] = Timing.LeastNs(() => Move(check: true)) - times["evaluating maps"] - moves.Length * measuring;

        // The moments are measured after each map, and again after the noise.
        var noise = new GaussianNoise(States, workers);
        ((Flow)moves[1].Motion).MissingSpread(systems[1].End, missing);
        times["diffusion noise"] = Timing.LeastNs(() => noise.Add(next.Particles, missing, 0, 0));
        times["moments"] = (moves.Length + 1) * measuring;
        return times;
    }

    private static Ensemble EnsembleOf(DaruffFilter filter)
    {
        (Ensemble ensemble, double[] values) = (new Ensemble(States, Particles), new double[States * Particles]);
        filter.CopyParticlesTo(values);
        for (int p = 0; p < Particles; p++)
        {
            ensemble.Set(p, values.AsSpan(p * States));
        }

        return ensemble;
    }
}
