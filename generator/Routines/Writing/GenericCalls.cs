using DaruffGen.Generator.Emit;
using DaruffGen.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DaruffGen.Generator.Routines;

/// <summary>
/// Calls generic math that has no source with a number type that computes through the run. That type is laid out as a double, so
/// values only change their type on the way.
/// </summary>
internal sealed class GenericCalls(Members members, Reach reach, Formulas formulas)
{
    private const string Number = "Number";

    // The functions that the interfaces of generic math declare, by their number of arguments.
    private static readonly string[] Functions =
    [
        "Abs Acos AcosPi Acosh Asin AsinPi Asinh Atan AtanPi Atanh Cbrt Ceiling Cos CosPi Cosh DegreesToRadians Exp Exp10 Exp2 Floor Log Log10 "
        + "Log2 RadiansToDegrees Round Sin SinPi Sinh Sqrt Tan TanPi Tanh Truncate",
        "Atan2 Atan2Pi CopySign Hypot Ieee754Remainder Log Max MaxMagnitude MaxMagnitudeNumber MaxNumber Min MinMagnitude MinMagnitudeNumber "
        + "MinNumber Pow",
        "Clamp FusedMultiplyAdd Lerp",
    ];

    public string Method(IMethodSymbol method, string site)
    {
        members.Ask(Number, Number + "Type", _ => NumberType());
        IMethodSymbol definition = method.OriginalDefinition;
        bool hasInstance = !method.IsStatic && method.MethodKind != MethodKind.Constructor;
        List<string> before = [], after = [];
        string[] arguments = [.. method.Parameters.Select(parameter => Argument(parameter, definition.Parameters[parameter.Ordinal].Type, before, after))];
        string owner = Name(definition.ContainingType, method);
        string receiver = !hasInstance ? owner
            : GenericMath.Mentions(definition.ContainingType) ? $"Jit::Unsafe.As<{reach.Name(method.ContainingType)}, {owner}>(ref Jit::Unsafe.AsRef(in daruffOwner))"
            : "daruffOwner";
        string call = Spell(method, receiver, arguments);
        string body = method.ValueType().SpecialType == SpecialType.System_Void
            ? $"{call}; {string.Concat(after)}"
            : $"var daruffResult = {call}; {string.Concat(after)} return {Result(method)};";
        IEnumerable<string> parameters = method.Parameters.Select(parameter => reach.Parameter(parameter, parameter.EscapedName()));
        parameters = hasInstance ? parameters.Prepend(reach.Instance(method.ContainingType, "daruffOwner")) : parameters;
        string head = $"private static {reach.Result(method)}", located = CodeWriter.Literal($"'{method.Name}', called at {site}");
        string rest = $"({string.Join(", ", parameters)}) {{ Daruff::Run.Current.GenericSite = {located}; {string.Concat(before)} {body} }}";
        return members.Ask($"generic {Reach.Key(method)} {site}", $"{method.ContainingType.Name}_{method.Name}", name => $"{head} {name}{rest}");
    }

    private string Spell(IMethodSymbol method, string receiver, string[] x)
    {
        IMethodSymbol definition = method.OriginalDefinition;
        string list = string.Join(", ", x);
        string types = method.IsGenericMethod ? $"<{string.Join(", ", definition.TypeParameters.Select(type => Name(type, method)))}>" : "";
        return method switch
        {
            { MethodKind: MethodKind.Constructor } => $"new {receiver}({list})",
            { MethodKind: MethodKind.Conversion } => $"({Name(definition.ReturnType, method)})({list})",
            { MethodKind: MethodKind.UserDefinedOperator } or { AssociatedSymbol: not null } => CallWriter.Spell(reach, method, receiver, x),
            _ => $"{receiver}.{method.EscapedName()}{types}({list})",
        };
    }

    /// <summary>A type of the definition, with our number for each type parameter of generic math.</summary>
    private string Name(ITypeSymbol type, IMethodSymbol method) => type switch
    {
        ITypeParameterSymbol parameter when GenericMath.IsNumber(parameter) => Number,
        ITypeParameterSymbol parameter =>
            reach.Name((parameter.DeclaringMethod is null ? method.ContainingType.TypeArguments : method.TypeArguments)[parameter.Ordinal]),
        IArrayTypeSymbol array => $"{Name(array.ElementType, method)}[]",
        INamedTypeSymbol { Arity: > 0 } named => $"global::{named.Path()}<{string.Join(", ", named.TypeArguments.Select(inner => Name(inner, method)))}>",
        _ => reach.Name(type),
    };

    private string Cast(ITypeSymbol generic, ITypeSymbol actual, IMethodSymbol method, bool isBack)
    {
        (string ours, string theirs) = (Name(generic, method), reach.Name(actual));
        return isBack ? $"<{ours}, {theirs}>" : $"<{theirs}, {ours}>";
    }

    private string Argument(IParameterSymbol parameter, ITypeSymbol generic, List<string> before, List<string> after)
    {
        const string Spans = "Sys::Runtime.InteropServices.MemoryMarshal.Cast";
        string name = parameter.EscapedName(), passing = Reach.Argument(parameter.RefKind);
        var method = (IMethodSymbol)parameter.ContainingSymbol;
        if (!GenericMath.Mentions(generic))
        {
            return passing + name;
        }

        if (generic.TypeKind == TypeKind.Delegate)
        {
            return $"x => new {Number}({name}(x.Value))";
        }

        if (generic is IArrayTypeSymbol || generic.IsSpan())
        {
            string forth = Cast(generic.Element()!, parameter.Type.Element()!, method, isBack: false), copy = $"daruffCopy{parameter.Ordinal}";
            if (generic.IsSpan())
            {
                return $"{Spans}{forth}({name})";
            }

            before.Add($"var {copy} = {Spans}{forth}(Sys::MemoryExtensions.AsSpan({name})).ToArray();");
            after.Add($"Sys::MemoryExtensions.CopyTo({copy}, {Spans}{forth}(Sys::MemoryExtensions.AsSpan({name})));");
            return copy;
        }

        before.Add(parameter.RefKind == RefKind.Out ? $"{name} = default;" : "");
        string cast = Cast(generic, parameter.Type, method, isBack: false);
        return passing.Length == 0 ? $"Jit::Unsafe.BitCast{cast}({name})" : $"{passing}Jit::Unsafe.As{cast}(ref {name})";
    }

    private string Result(IMethodSymbol method)
    {
        ITypeSymbol generic = method.OriginalDefinition.ValueType(), actual = method.ValueType();
        return !GenericMath.Mentions(generic) ? "daruffResult"
            : generic is IArrayTypeSymbol array
                ? $"Sys::Runtime.InteropServices.MemoryMarshal.Cast{Cast(array.ElementType, actual.Element()!, method, isBack: true)}"
                    + "(Sys::MemoryExtensions.AsSpan(daruffResult)).ToArray()"
            : $"Jit::Unsafe.BitCast{Cast(generic, actual, method, isBack: true)}(daruffResult)";
    }

    private string NumberType()
    {
        const string Site = "Daruff::Run.Current.GenericSite";
        string[] names = ["x", "y", "z"];
        string Call(string name, params string[] operands) => $"{formulas.Method(name, operands.Length)}({string.Join(", ", operands)}, {Site})";
        IEnumerable<string> functions =
            from arity in Enumerable.Range(1, Functions.Length)
            from name in Functions[arity - 1].Split(' ')
            let parameters = string.Join(", ", names.Take(arity).Select(x => $"{Number} {x}"))
            select $"public static {Number} {name}({parameters}) => new({Call(name, [.. names.Take(arity).Select(x => $"{x}.Value")])});";
        string[] others =
        [
            $"public static {Number} operator %({Number} x, {Number} y) => new({Call("Remainder", "x.Value", "y.Value")});",
            $"public static {Number} RootN({Number} x, int n) => new({Call("RootN", "x.Value", "n")});",
            $"public static {Number} ScaleB({Number} x, int n) => new({Call("ScaleB", "x.Value", "n")});",
            $"public static ({Number} Sin, {Number} Cos) SinCos({Number} x) => (Sin(x), Cos(x));",
            $"public static ({Number} SinPi, {Number} CosPi) SinCosPi({Number} x) => (SinPi(x), CosPi(x));",
        ];
        return $"private readonly struct {Number}(double value) : Daruff::IRoutineNumber<{Number}> "
            + $"{{ public double Value => value; {string.Join(" ", functions.Concat(others))} }}";
    }
}
