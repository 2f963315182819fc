using DaruffGen.Generator.Graph;

namespace DaruffGen.Generator.Derive;

/// <summary>
/// Finds the arguments through which smooth functions can be narrow. exp(−u²) underflows beside its peak and so hides from every
/// integrator, but −u² does not. The kinds are those of <c>MonitorKind</c> in the runtime.
/// </summary>
internal static class Features
{
    public const string Margin = "Margin", Exponent = "Exponent", Saturating = "Saturating", Phase = "Phase", Divisor = "Divisor";
    public const string Wave = "Wave";

    // A lower power has tails that error control sees.
    private const double SharpPower = 8;

    /// <summary>The features of one operation, given its operands.</summary>
    public static IEnumerable<(string Kind, Term Argument)> Of(Node node, Terms f) => node.Op switch
    {
        Op.Divide => Divisors(f.Y),
        Op.Call => node.Text switch
        {
            "Exp" or "Exp2" or "Exp10" => [(Exponent, f.X)],
            "Tanh" or "Cosh" or "Sinh" or "Erf" or "Erfc" => [(Saturating, f.X)],
            "Sin" or "Cos" or "Tan" => [(Phase, f.X)],
            "SinPi" or "CosPi" or "TanPi" => [(Phase, Math.PI * f.X)],
            "Atan" or "Asinh" or "Sinc" => [(Divisor, (f.X * f.X) + 1)],
            "Hypot" or "Atan2" => [(Divisor, (f.X * f.X) + (f.Y * f.Y))],
            "Pow" when !(f.Y.Node.IsConstant && Math.Abs(f.Y.Node.Number) < SharpPower) =>
                [(Exponent, 0.5 * f.Y * (f.X * f.X).Call("Log")), .. Divisors(f.X)],
            _ => SingularPlace.SingularOperand(node) is null ? [] : Divisors(f.X),
        },
        _ => [],
    };

    // A product is small where one of its factors is, and those are cheaper and fewer.
    private static IEnumerable<(string Kind, Term Argument)> Divisors(Term value) =>
        SingularPlace.Leaves(value.Node, Factors)
            .Where(factor => factor.Text is not ("Exp" or "Exp2" or "Exp10" or "Cosh" or "Hypot"))
            .Select(factor => (Divisor, value with { Node = factor }));

    private static Node[]? Factors(Node node) => node switch
    {
        { IsVarying: false } => null,
        { Op: Op.Multiply } => node.Operands,
        { Op: Op.Negate } or { Op: Op.Call, Text: "Sqrt" or "Cbrt" or "RootN" or "Pow" } => [node[0]],
        _ => null,
    };
}
