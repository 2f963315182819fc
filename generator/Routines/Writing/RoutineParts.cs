using DaruffGen.Generator.Reading;

namespace DaruffGen.Generator.Routines;

/// <summary>What the twins of one routine share.</summary>
/// <param name="Creator">Names the method that makes an object and runs the twin of a constructor on it.</param>
internal sealed record RoutineParts(
    StateAnalysis Analysis,
    Sources Sources,
    Members Members,
    Reach Reach,
    Formulas Formulas,
    Dispatchers Dispatchers,
    GenericCalls GenericCalls,
    TwinNamer Twin,
    TwinNamer Creator);
