using DaruffGen.Generator.Graph;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>What a member of <c>Math</c>, <c>double</c>, <c>Convert</c> or <c>DaMath</c> does with the state.</summary>
internal enum MathCall
{
    /// <summary>One of <see cref="Functions"/>.</summary>
    Function,

    Identity,

    /// <summary>It needs only the value, and changes at no finite one or where its caller has said so.</summary>
    Value,

    /// <summary>It needs only the value, and changes at zero.</summary>
    Sign,

    /// <summary>It cuts the value to a whole number.</summary>
    Whole,

    /// <summary>It rounds the value in some other way.</summary>
    Rounded,

    /// <summary>It compares two values.</summary>
    Order,

    Supplied,
}

internal static class MathCalls
{
    public const string DaMath = "DaruffGen.DaMath";

    /// <summary>Null for any other method.</summary>
    public static MathCall? Classify(IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (!type.IsNumber() && type.Path() is not ("System.Math" or "System.Convert" or DaMath))
        {
            return null;
        }

        string name = Library.ShortName(method);
        bool isReal = method.ReturnType.IsDouble(), isWhole = method.ReturnType.IsWhole();
        return name switch
        {
            "Supplied" => MathCall.Supplied,
            "Frozen" or "IsNaN" or "IsFinite" or "IsInfinity" or "IsPositiveInfinity" or "IsNegativeInfinity" or "IsRealNumber" => MathCall.Value,
            "Sign" or "IsNegative" or "IsPositive" or "IsZero" => MathCall.Sign,
            "CompareTo" or "Equals" when method.Parameters is [{ Type.SpecialType: SpecialType.System_Double }] => MathCall.Order,
            "CreateChecked" or "CreateSaturating" or "CreateTruncating" or "ToDouble" when isReal => MathCall.Identity,
            "CreateChecked" or "CreateSaturating" or "CreateTruncating" when isWhole => MathCall.Whole,
            "Round" when method.Parameters.Length > 1 => MathCall.Rounded,
            "ToInt32" or "ToInt64" or "ILogB" => MathCall.Rounded,
            _ when type.Name == nameof(Convert) || !(isReal || method.ReturnType.IsTupleType) => null,
            _ => Functions.Find(FunctionName(method), method.Parameters.Length) is null ? null : MathCall.Function,
        };
    }

    public static string FunctionName(IMethodSymbol method) => Library.ShortName(method).Replace("Native", "").Replace("Number", "");
}
