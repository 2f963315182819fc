namespace DaruffGen;

/// <summary>How hard to look for what is not Gaussian in a cloud.</summary>
/// <param name="Particles">The most particles to look at.</param>
/// <param name="Directions">The number of curved directions at which to stop.</param>
/// <param name="FalseAlarms">How often a Gaussian cloud may be taken for a curved one.</param>
/// <param name="Iterations">The most iterations of a fit for each number of components.</param>
internal readonly record struct Search(int Particles, int Directions, double FalseAlarms, int Iterations)
{
    /// <summary>Whether to look for fine lumps even in a cloud that is known to be curved.</summary>
    public bool Persists { get; init; }

    /// <summary>For a density that stands in for the cloud.</summary>
    public static Search Faithful => new(16_384, Mixture.MostDimensions, 1e-4, 20);

    /// <summary>For the modes of a cloud.</summary>
    public static Search Thorough => Faithful with { Persists = true };

    /// <summary>For a density that only proposes moves.</summary>
    public static Search Quick => Faithful with { Particles = 1_280, Iterations = 5 };

    /// <summary>A test of a cloud that is likely to be Gaussian.</summary>
    public static Search Routine => Faithful with { Directions = 1 };

    /// <summary>A test of a cloud that is known to have been curved or bent, which should rather be wrong the other way.</summary>
    public static Search Suspicious => Routine with { FalseAlarms = 0.1 };
}
