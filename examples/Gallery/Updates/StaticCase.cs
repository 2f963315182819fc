namespace DaruffGen.Examples;

/// <summary>A Gaussian prior and a few measurements of a state that does not move.</summary>
internal sealed record StaticCase
{
    public static StaticCase Range { get; } = new()
    {
        Name = "range",
        CreateModel = () => new BeaconModel { Beacons = [(0, 0)] },
        Mean = [RangeCase.MeanX, 0],
        Covariance = [1, RangeCase.Correlation, RangeCase.Correlation, 1],
        Readings = [RangeCase.Range],
        Sigma = RangeCase.Sigma,
    };

    public static StaticCase Square { get; } = new()
    {
        Name = "square",
        CreateModel = () => new SquareModel(),
        Mean = [0.3],
        Covariance = [1],
        Readings = [2],
        Sigma = 0.2,
    };

    public static StaticCase Saturating { get; } = new()
    {
        Name = "saturating",
        CreateModel = () => new SaturatingModel(),
        Mean = [0],
        Covariance = [4],
        Readings = [0.8],
        Sigma = 0.05,
    };

    public static StaticCase TwoBeacons { get; } = new()
    {
        Name = "two beacons",
        CreateModel = () => new BeaconModel { Beacons = [(0, 0), (8, 0), (4, -9)] },
        Mean = [4, 1],
        Covariance = [16, 0, 0, 16],
        Readings = [5, 5],
        Sigma = 0.1,
    };

    public static StaticCase ThreeBeacons { get; } = TwoBeacons with { Name = "three beacons", Readings = [5, 5, 6] };

    public static IReadOnlyList<StaticCase> All { get; } = [Range, Square, Saturating, TwoBeacons, ThreeBeacons];

    public required string Name { get; init; }

    public required Func<IGalleryModel> CreateModel { get; init; }

    public required double[] Mean { get; init; }

    public required double[] Covariance { get; init; }

    /// <summary>In the order in which the filters get them.</summary>
    public required double[] Readings { get; init; }

    /// <summary>Of the noise on each reading.</summary>
    public required double Sigma { get; init; }

    public int States => Mean.Length;

    /// <summary>Gives the readings to a new filter, one update for each.</summary>
    public StaticRun Run(Method method, int particles, Noise noise)
    {
        IGalleryModel model = CreateModel();
        IFilter filter = method.Start(model, Mean, Covariance, particles, noise.NextSeed());
        Sensor sensor = model.MeasureSensor([Sigma * Sigma]);
        bool exhausted = false;
        try
        {
            foreach ((int index, double reading) in Readings.Index())
            {
                model.Aim(index + 1);
                exhausted |= filter.Update(sensor, [reading]).Exhausted;
            }
        }
        catch (ArithmeticException)
        {
            return new StaticRun(Posterior: null, exhausted);
        }

        return new StaticRun(Belief.Of(filter, particles, noise), exhausted);
    }
}

/// <param name="Posterior">Null if the filter threw.</param>
/// <param name="Exhausted">Whether an update said that the particles could not represent the posterior.</param>
internal sealed record StaticRun(Belief? Posterior, bool Exhausted);
