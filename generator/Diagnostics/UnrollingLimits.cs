using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Diagnostics;

/// <summary>Why a method cannot be unrolled although a routine can run it. The user never sees these.</summary>
internal static class UnrollingLimits
{
    public static readonly DiagnosticDescriptor Recursion = Limit("'{0}' is recursive");

    public static readonly DiagnosticDescriptor LoopCount = Limit("The number of turns of this loop depends on {0}, or exceeds {1}");

    public static readonly DiagnosticDescriptor UnknownLength = Limit("{0} is not known at compile time");

    private static DiagnosticDescriptor Limit(string message)
    {
        DiagnosticDescriptor rule = Rules.Unsupported;
        return new(rule.Id, rule.Title, message, rule.Category, rule.DefaultSeverity, rule.IsEnabledByDefault);
    }
}
