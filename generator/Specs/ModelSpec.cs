using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Specs;

/// <summary>
/// A <c>[FilterModel]</c> class. The inputs of its graphs are the states. Their externals may use <c>this</c>,
/// and reach the time and the step through externals whose whole text is <see cref="Time"/> or <see cref="Step"/>.
/// </summary>
/// <param name="Dynamics">Null for a state that does not move.</param>
/// <param name="ProcessNoise">
/// The call of that method, on <c>state</c>, <c>noise</c>, <c>time</c> and <c>step</c>, such as "this.Q(state, noise)"; or null.
/// </param>
internal sealed record ModelSpec(
    TypeSpec Type,
    int States,
    int Order,
    EquatableArray<int> Angles,
    EquatableArray<int> Quaternions,
    ExpressionGraph? Dynamics,
    bool Discrete,
    string? ProcessNoise,
    EquatableArray<MeasurementSpec> Measurements)
{
    public const string Time = "time";
    public const string Step = "step";
}

/// <param name="Name">The method's name, not escaped, and unique in the model.</param>
internal sealed record MeasurementSpec(string Name, EquatableArray<int> Angles, EquatableArray<int> Quaternions, ExpressionGraph Graph);
