using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>Finds where the state goes only into the text of an exception or onto the console, from where it cannot come back.</summary>
internal static class Messages
{
    public static bool IsInThrow(IOperation operation) => operation.Ancestors().Any(outer => outer is IThrowOperation);

    /// <summary>Whether the value of a double is all that its use needs.</summary>
    public static bool OnlyShow(IOperation value) => value.Parent switch
    {
        IArgumentOperation { Parent: IInvocationOperation call } => IsSink(call),
        IInterpolationOperation or IConversionOperation { Type.IsReferenceType: true } or IInvocationOperation { TargetMethod.Name: "ToString" } =>
            value.Ancestors().Any(outer => outer is IThrowOperation || (outer is IInvocationOperation call && IsSink(call))),
        _ => false,
    };

    private static bool IsSink(IInvocationOperation call) => call.TargetMethod.ReturnsVoid
        && call.TargetMethod.ContainingType.Path() is "System.Console" or "System.ArgumentOutOfRangeException" or "System.Diagnostics.Trace";
}
