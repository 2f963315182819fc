using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the functions of a DA struct, with the signatures of generic math and the formulas of the graph.</summary>
internal static class DaStructFunctions
{
    // The functions that each interface declares. Without a list of parameters there is one, x.
    private static readonly (string Contract, string[] Signatures)[] Contracts =
    [
        ("INumberBase", ["Abs", "MaxMagnitude(x, y)", "MinMagnitude(x, y)"]),
        ("INumber", ["Max(x, y)", "Min(x, y)", "Clamp(x, min, max)", "CopySign(x, sign)", "Sign"]),
        ("IFloatingPoint", ["Ceiling", "Floor", "Round", "Truncate"]),
        ("IFloatingPointIeee754", ["Atan2(y, x)", "Atan2Pi(y, x)", "FusedMultiplyAdd(x, y, addend)", "Ieee754Remainder(x, y)"]),
        ("IFloatingPointIeee754", ["Lerp(x, y, amount)", "ScaleB(x, n)"]),
        ("IExponentialFunctions", ["Exp", "Exp2", "Exp10", "ExpM1", "Exp2M1", "Exp10M1"]),
        ("ILogarithmicFunctions", ["Log", "Log(x, newBase)", "Log2", "Log10", "LogP1", "Log2P1", "Log10P1"]),
        ("IPowerFunctions", ["Pow(x, y)"]),
        ("IRootFunctions", ["Cbrt", "Hypot(x, y)", "RootN(x, n)", "Sqrt"]),
        ("IHyperbolicFunctions", ["Acosh", "Asinh", "Atanh", "Cosh", "Sinh", "Tanh"]),
        ("ITrigonometricFunctions", ["Acos", "AcosPi", "Asin", "AsinPi", "Atan", "AtanPi", "Cos", "CosPi", "Sin", "SinPi", "Tan", "TanPi"]),
        ("ITrigonometricFunctions", ["SinCos", "SinCosPi", "DegreesToRadians(degrees)", "RadiansToDegrees(radians)"]),
    ];

    /// <summary>The name of a parameter that is a whole number.</summary>
    private const string Whole = "n";

    public static void Write(DaStructMembers members, string da)
    {
        foreach ((string contract, string[] signatures) in Contracts)
        {
            foreach (string signature in signatures)
            {
                string[] words = signature.Split(['(', ',', ' ', ')'], StringSplitOptions.RemoveEmptyEntries);
                Write(members, da, words[0], words.Length > 1 ? [.. words.Skip(1)] : ["x"], $"Num::{contract}<{da}>");
            }
        }

        foreach (SpecialFunction special in SpecialFunctions.All)
        {
            Write(members, da, special.Name, special.HasIndex ? [Whole, "x"] : ["x"], contract: null);
        }
    }

    private static void Write(DaStructMembers members, string da, string name, string[] parameters, string? contract)
    {
        string list = string.Join(", ", parameters.Select(parameter => $"{(parameter == Whole ? "int" : da)} {parameter}"));
        string result = name switch
        {
            "Sign" => "int",
            "SinCos" => $"({da} Sin, {da} Cos)",
            "SinCosPi" => $"({da} SinPi, {da} CosPi)",
            _ => da,
        };
        string summary = $"The expansion of {name}, whose constant part is what it gives on doubles.";
        members.Named(summary, $"static {result}", name, $"({list}) => {Body(name, parameters)}", contract);
    }

    private static string Body(string name, string[] parameters)
    {
        string onDoubles = $"double.{name}({string.Join(", ", parameters.Select(parameter => $"(double){parameter}"))})";
        return name switch
        {
            // What a formula cannot say: a whole result, a factor beyond the range of doubles, and a tie that throws.
            "Sign" => onDoubles,
            "ScaleB" => "$ScaleB(x, n)",
            "MinMagnitude" => "$ByMagnitude(in x, in y, larger: false)",
            "MaxMagnitude" => "$ByMagnitude(in x, in y, larger: true)",
            _ => DaStructFormula.Of(name, parameters) switch
            {
                // With several operands, double has special cases and checks beside the formula.
                [var formula] when parameters.Length > 1 && Functions.IsComposite(name, parameters.Length) =>
                    $"$WithConstantPart({formula}, {onDoubles})",
                [var formula] => formula,
                var formulas => $"({string.Join(", ", formulas)})",
            },
        };
    }
}
