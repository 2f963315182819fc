namespace DaruffGen.Generator.Specs;

/// <summary>
/// A <c>[FilterModel]</c> class. The inputs of its graphs are the states. Their externals may use <c>this</c>,
/// and reach the time and the step through externals whose whole text is <see cref="Time"/> or <see cref="Step"/>.
/// </summary>
/// <param name="Dynamics">Null for a state that does not move.</param>
internal sealed record ModelSpec(
    TypeSpec Type,
    int States,
    int Order,
    EquatableArray<int> Angles,
    EquatableArray<int> Quaternions,
    Translation? Dynamics,
    bool Discrete,
    NoiseSpec? ProcessNoise,
    EquatableArray<MeasurementSpec> Measurements,
    EquatableArray<LikelihoodSpec> Likelihoods,
    EquatableArray<EventSpec> Events)
{
    public const string Time = "time";
    public const string Step = "step";

    /// <summary>The span of uniforms, whose first values are the reading of a likelihood.</summary>
    public const string Uniforms = "u";

    public IEnumerable<Translation?> Translations =>
    [
        Dynamics,
        Dynamics?.Timed?.Routine,
        .. Measurements.Select(method => method.Translation),
        .. Likelihoods.Select(method => method.Translation),
        .. Events.Select(method => method.Translation),
    ];
}

/// <param name="Call">The call of the method, on <c>state</c>, <c>noise</c>, <c>time</c> and <c>step</c>, such as "this.Q(state, noise)".</param>
internal sealed record NoiseSpec(string Call, bool UsesTime, bool UsesState);

/// <param name="Name">The method's name, not escaped, and unique in the model.</param>
/// <param name="Size">The length of a reading.</param>
internal sealed record LikelihoodSpec(string Name, int Size, Translation Translation, ArgumentList Arguments);

/// <param name="Name">The method's name, not escaped, and unique in the model.</param>
internal sealed record MeasurementSpec(
    string Name, EquatableArray<int> Angles, EquatableArray<int> Quaternions, Translation Translation, ArgumentList Arguments);

/// <param name="Name">The method's name, not escaped, and unique among the events.</param>
/// <param name="Direction">The name of a member of <c>EventDirection</c>.</param>
internal sealed record EventSpec(string Name, string Direction, bool Terminal, Translation Translation);
