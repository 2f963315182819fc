namespace DaruffGen.Examples;

/// <summary>A moving state that is drawn from a Gaussian prior, and measured once after each step.</summary>
internal sealed record SequenceCase
{
    public static SequenceCase Growth { get; } = new()
    {
        Name = "growth",
        CreateModel = () => new GrowthModel(),
        Mean = [0],
        Covariance = [5],
        Sigma = 1,
        Steps = 50,
        Positions = 1,
        ReferenceSize = 20_000,
    };

    public static SequenceCase Lorenz { get; } = new()
    {
        Name = "Lorenz 63",
        CreateModel = () => new LorenzModel(),
        Mean = [-6, -7, 22],
        Covariance = DaruffGen.Covariance.FromSigmas(2, 2, 2),
        Sigma = 1,
        Steps = 60,
        Positions = 3,
        ReferenceSize = 30_000,
    };

    public static SequenceCase Bearings { get; } = new()
    {
        Name = "bearings only",
        CreateModel = () => new BearingsModel(),
        Mean = [5, 1, -0.08, -0.08],
        Covariance = DaruffGen.Covariance.FromSigmas(2, 2, 0.06, 0.06),
        Sigma = double.DegreesToRadians(1.5),
        Steps = 30,
        Positions = 2,
        ReferenceSize = 200_000,
    };

    public static IReadOnlyList<SequenceCase> All { get; } = [Growth, Lorenz, Bearings];

    public required string Name { get; init; }

    public required Func<IMovingModel> CreateModel { get; init; }

    public required double[] Mean { get; init; }

    public required double[] Covariance { get; init; }

    /// <summary>Of the noise on each reading.</summary>
    public required double Sigma { get; init; }

    public required int Steps { get; init; }

    /// <summary>How many of the first states are the position, which alone is scored.</summary>
    public required int Positions { get; init; }

    /// <summary>The particles of the reference. The less process noise there is to part its copies, the more it needs.</summary>
    public required int ReferenceSize { get; init; }

    public SequenceStep[] Simulate(Noise noise)
    {
        IMovingModel model = CreateModel();
        double[] state = Belief.Gaussian(Mean, Covariance, 1, noise).Points;
        var steps = new SequenceStep[Steps];
        for (int step = 1; step <= Steps; step++)
        {
            model.Simulate(state, step, noise);
            model.Aim(step);
            steps[step - 1] = new SequenceStep(step, [.. state], model.Measure(state) + noise.Gaussian(Sigma));
        }

        return steps;
    }

    /// <summary>A new filter's error after each step, or null if it throws.</summary>
    public StepError[]? Follow(Method method, SequenceStep[] steps, int particles, Noise noise)
    {
        IMovingModel model = CreateModel();
        IFilter filter = method.Start(model, Mean, Covariance, particles, noise.NextSeed());
        Sensor sensor = model.MeasureSensor([Sigma * Sigma]);
        StepError Take(SequenceStep step)
        {
            model.Aim(step.Number);
            bool exhausted = filter.Step(step.Number, sensor, [step.Reading]).Exhausted;
            return StepError.Of(Belief.Of(filter, particles, noise), step.Truth, Positions) with { Exhausted = exhausted };
        }

        try
        {
            return [.. steps.Select(Take)];
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }
}

internal sealed record SequenceStep(int Number, double[] Truth, double Reading);
