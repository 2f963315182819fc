namespace DaruffGen.Benchmarks;

/// <summary>Two problems whose sensors are sharp beside the prior, and two whose sensors are blunt.</summary>
internal static class Contests
{
    private const string InSigmas = "RMS error of the mean (true σ)";

    public static IEnumerable<Contest> All(bool quick)
    {
        yield return Beacons(sigma: 0.01, trials: quick ? 8 : 40);
        yield return FirstPass(trials: quick ? 3 : 12);
        yield return Beacons(sigma: 2, trials: quick ? 8 : 200);
        yield return Growth(trials: quick ? 3 : 12, referenceSize: quick ? 100_000 : 1_000_000);
    }

    private static Contest Beacons(double sigma, int trials)
    {
        StaticCase problem = StaticCase.ThreeBeacons with { Sigma = sigma };
        Examples.Belief truth = Quadrature.Posterior(problem, 1, new Noise(1));
        Look[] looks = [.. problem.Readings.Select(reading => new Look(0, [reading], Goal: null))];
        looks[^1] = looks[^1] with { Goal = Goal.InSigmas(truth.Mean, truth.Covariance) };
        IGalleryModel model = problem.CreateModel();
        return new Contest
        {
            Name = $"three beacons, σ = {sigma}",
            ErrorLabel = InSigmas,
            Model = model,
            Sensor = model.MeasureSensor([sigma * sigma]),
            Aim = model.Aim,
            Mean = problem.Mean,
            Covariance = problem.Covariance,
            Trials = [.. Enumerable.Repeat(looks, trials)],
        };
    }

    private static Contest FirstPass(int trials)
    {
        var scenario = new OrbitScenario();
        Look[] Trial(int trial)
        {
            OrbitLook[] pass = scenario.Simulate(new Noise(1, trial))[..OrbitScenario.LooksPerPass];
            Look[] looks = [.. pass.Select(look => new Look(look.Time, look.Reading, Goal: null))];
            looks[^1] = looks[^1] with { Goal = new Goal(pass[^1].Truth[..3], [1, 1, 1]) };
            return looks;
        }

        OrbitModel model = OrbitScenario.Model();
        return new Contest
        {
            Name = "orbit, first pass",
            ErrorLabel = "position RMSE (m)",
            Model = model,
            Sensor = model.RadarSensor(Covariance.FromSigmas(OrbitScenario.NoiseSigmas)),
            Mean = OrbitScenario.Mean,
            Covariance = Covariance.FromSigmas(scenario.PriorSigmas),
            Trials = [.. Enumerable.Range(0, trials).Select(Trial)],
        };
    }

    // The true posterior of each step is that of a very large bootstrap filter, with seeds that no trial uses.
    private static Contest Growth(int trials, int referenceSize)
    {
        SequenceCase problem = SequenceCase.Growth;
        IMovingModel model = problem.CreateModel();
        Sensor sensor = model.MeasureSensor([problem.Sigma * problem.Sigma]);
        var reference = new BootstrapFilter(model, problem.Mean, problem.Covariance, referenceSize, threads: 0);
        Look Solve(SequenceStep step)
        {
            reference.Step(step.Number, sensor, [step.Reading]);
            reference.Estimate();
            return new Look(step.Number, [step.Reading], Goal.InSigmas(reference.Mean, reference.Covariance));
        }

        Look[] Trial(int trial)
        {
            var noise = new Noise(1, trial);
            reference.Start(noise.NextSeed());
            return [.. problem.Simulate(noise).Select(Solve)];
        }

        return new Contest
        {
            Name = problem.Name,
            ErrorLabel = InSigmas,
            Model = model,
            Sensor = sensor,
            Mean = problem.Mean,
            Covariance = problem.Covariance,
            Trials = [.. Enumerable.Range(0, trials).Select(Trial)],
        };
    }
}
