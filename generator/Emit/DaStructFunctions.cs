using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the functions of a DA struct: one for each primitive, and those that <c>double</c> defines in terms of them.</summary>
internal static class DaStructFunctions
{
    // The generic math interface that declares each function.
    private static readonly Dictionary<string, string> Contracts = new (string Contract, string Names)[]
    {
        ("INumberBase", "Abs MaxMagnitude MinMagnitude"),
        ("INumber", "Max Min Clamp CopySign Sign"),
        ("IFloatingPoint", "Ceiling Floor Round Truncate"),
        ("IFloatingPointIeee754", "Atan2 Atan2Pi FusedMultiplyAdd Ieee754Remainder Lerp ScaleB"),
        ("IExponentialFunctions", "Exp Exp2 Exp10 ExpM1 Exp2M1 Exp10M1"),
        ("ILogarithmicFunctions", "Log Log2 Log10 LogP1 Log2P1 Log10P1"),
        ("IPowerFunctions", "Pow"),
        ("IRootFunctions", "Cbrt Hypot RootN Sqrt"),
        ("IHyperbolicFunctions", "Acosh Asinh Atanh Cosh Sinh Tanh"),
        ("ITrigonometricFunctions", "Acos AcosPi Asin AsinPi Atan AtanPi Cos CosPi Sin SinPi SinCos SinCosPi Tan TanPi DegreesToRadians RadiansToDegrees"),
    }.SelectMany(row => row.Names.Split(' ').Select(name => (name, row.Contract))).ToDictionary(row => row.name, row => row.Contract);

    public static void Write(DaStructMembers members, string da)
    {
        void Function(string name, string parameters, string body, string? result = null)
        {
            string list = string.Join(", ", parameters.Split(',').Select(parameter => parameter.Contains(" ") ? parameter : $"{da} {parameter}"));
            string? contract = Contracts.TryGetValue(name, out string? owner) ? $"Num::{owner}<{da}>" : null;
            members.Named($"The expansion of {name}, whose constant part is what it gives on doubles.", $"static {result ?? da}", name, $"({list}) => {body}", contract);
        }

        // What the series class evaluates is either internal to the generated kernels or written below.
        foreach (Primitive primitive in Functions.All.Where(primitive => !primitive.Host.EndsWith(".Series", StringComparison.Ordinal)))
        {
            string[] operands = primitive.Name == "Atan2" ? ["y", "x"] : primitive.Arity == 2 ? ["x", "y"] : ["x"];
            Function(primitive.Name, string.Join(",", operands), Call(primitive.Name, operands));
        }

        foreach (string radix in new[] { "", "2", "10" })
        {
            Function($"Exp{radix}M1", "x", $"{Call($"Exp{radix}", "x")} - 1.0");
            Function($"Log{radix}P1", "x", Call($"Log{radix}", "x + 1.0"));
        }

        foreach (string unit in new[] { "", "Pi" })
        {
            Function($"SinCos{unit}", "x", $"({Call($"Sin{unit}", "x")}, {Call($"Cos{unit}", "x")})", $"({da} Sin{unit}, {da} Cos{unit})");
        }

        foreach (string inverse in new[] { "Asin", "Acos", "Atan" })
        {
            Function($"{inverse}Pi", "x", $"{Call(inverse, "x")} / double.Pi");
        }

        Function("Atan2Pi", "y,x", $"{Call("Atan2", "y", "x")} / double.Pi");
        Function("Log", "x,newBase", $"{Call("Log", "x")} / {Call("Log", "newBase")}");
        Function("RootN", "x,int n", "$RootN(in x, n)");
        Function("ScaleB", "x,int n", "$ScaleB(x, n)");
        Function("DegreesToRadians", "degrees", "degrees * double.Pi / 180.0");
        Function("RadiansToDegrees", "radians", "radians * 180.0 / double.Pi");
        Function("FusedMultiplyAdd", "x,y,addend", "$WithConstantPart(x * y + addend, double.FusedMultiplyAdd((double)x, (double)y, (double)addend))");
        Function("Lerp", "x,y,amount", "x * (1.0 - amount) + y * amount");
        Function("Clamp", "x,min,max", $"$WithConstantPart({Call("Min", Call("Max", "x", "min"), "max")}, double.Clamp((double)x, (double)min, (double)max))");
        Function("CopySign", "x,sign", $"{Call("Abs", "x")} * double.CopySign(1.0, (double)sign)");
        Function("MinMagnitude", "x,y", "$ByMagnitude(in x, in y, larger: false)");
        Function("MaxMagnitude", "x,y", "$ByMagnitude(in x, in y, larger: true)");
        Function("Truncate", "x", "double.Truncate((double)x)");
        Function("Sign", "x", "double.Sign((double)x)", "int");
    }

    /// <summary>An expression that applies a primitive to polynomials.</summary>
    public static string Call(string name, params string[] operands)
    {
        Primitive primitive = Functions.Primitive(name);
        return primitive.Expansion == Expansion.Step
            ? $"{primitive.Host}.{name}((double){operands[0]})"
            : $"$Apply(Daruff::{(primitive.Expansion == Expansion.Series ? "Series" : "Elementary")}.{name}, \"{name}\", {string.Join(", ", operands)})";
    }
}
