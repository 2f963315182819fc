using DaruffGen.Generator.Specs;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Reading;

/// <summary>Tells which parameters of a model's method are the time and the step.</summary>
internal static class Clocks
{
    /// <summary>Whether a parameter is a double with the name of the time or of a step.</summary>
    public static bool IsNamed(IParameterSymbol parameter) => parameter.Type.IsDouble() && ByName(parameter) is not null;

    /// <summary>The clock that a parameter takes, or null. A lone double is the time, unless its name says that a step was meant.</summary>
    public static string? Of(IParameterSymbol parameter, bool hasStep)
    {
        bool isOptional = parameter.HasExplicitDefaultValue && parameter.Name is not ("t" or "time");
        if (!parameter.Type.IsDouble() || parameter.IsWritten() || isOptional)
        {
            return null;
        }

        string? named = ByName(parameter);
        return hasStep ? named : named == ModelSpec.Step ? null : ModelSpec.Time;
    }

    /// <summary>What to do about a parameter that is no clock.</summary>
    public static string Advice(IParameterSymbol parameter, bool hasStep) => hasStep
        ? "besides its two spans it takes only 'double time' and 'double step' (or 't' and 'dt'); "
            + $"rename '{parameter.Name}', or make it a property"
        : "besides its spans it takes only one double, the time, and a step only with [Dynamics(Discrete = true)]; "
            + $"make '{parameter.Name}' a property";

    private static string? ByName(IParameterSymbol parameter) => parameter.Name.ToLowerInvariant() switch
    {
        "dt" or "step" or "timestep" or "deltat" or "deltatime" => ModelSpec.Step,
        "t" or "time" => ModelSpec.Time,
        _ => null,
    };
}
