using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Specs;

/// <summary>What an annotated method has become.</summary>
internal abstract record Translation(int Outputs)
{
    /// <summary>For continuous dynamics that use the time where no graph shows it, the method with the time as a variable.</summary>
    public TimedSpec? Timed { get; init; }
}

/// <param name="Routine">The translation.</param>
/// <param name="HidesTime">Whether the time still reaches code without source.</param>
internal sealed record TimedSpec(RoutineSpec Routine, bool HidesTime);

/// <summary>A method as straight-line arithmetic.</summary>
internal sealed record Unrolled(ExpressionGraph Graph) : Translation(Graph.Outputs.Count);

/// <summary>A method that keeps its statements, and runs on the real objects.</summary>
/// <param name="Members">The source of a static class's members: the translated methods, and what they need.</param>
/// <param name="Plain">The member that runs the method on numbers. It takes the instance, if there is one, and then the method's arguments.</param>
/// <param name="Traced">The member that runs it on polynomials.</param>
/// <param name="Parameters">The method's parameters.</param>
/// <param name="Returns">Whether it returns its first output.</param>
/// <param name="IsStatic">Whether it has no instance.</param>
/// <param name="States">For a method of a filter model, the states that it may read or move.</param>
/// <param name="HasEffects">Whether it may change anything that outlives it.</param>
/// <param name="RunsOnCopy">Whether a shallow copy of the instance will do. The members then have <c>AreSame</c>, which compares two.</param>
internal sealed record RoutineSpec(
    int Outputs,
    string Members,
    string Plain,
    string Traced,
    EquatableArray<ParameterSpec> Parameters,
    bool Returns,
    bool IsStatic,
    EquatableArray<int> States,
    bool HasEffects,
    bool RunsOnCopy) : Translation(Outputs);
