using DaruffGen.Generator.Algebra;
using DaruffGen.Generator.Specs;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes a <c>[DifferentialAlgebra]</c> struct: its storage, its product, and members that forward to the runtime.</summary>
internal static class DaStructEmitter
{
    public static string Emit(AlgebraSpec spec)
    {
        TypeSpec type = spec.Type;
        string[] declarations = [.. type.Declarations];
        bool isRecord = declarations[^1].Split(' ').Contains("record");
        declarations[^1] = "[Sys::Diagnostics.DebuggerDisplay(\"{ToString(),nq}\")]\n" + declarations[^1];
        string da = CodeWriter.OwnName(type), contract = $"global::DaruffGen.IDifferentialAlgebra<{da}>";
        return CodeWriter.File(type with { Declarations = new(declarations) }, [], contract, code =>
        {
            var members = new DaStructMembers(code, type);
            string storage = members.Unique("Storage"), product = members.Unique("Product");
            code.Line($"""
                #pragma warning disable CS0169 // The runtime reads the whole struct as its coefficients.
                [Sys::Diagnostics.DebuggerBrowsable(Sys::Diagnostics.DebuggerBrowsableState.Never)]
                private readonly {storage} {members.Unique("coefficients")};
                #pragma warning restore CS0169

                static Daruff::Algebra {contract}.Algebra => {product}.Instance;

                [Sys::Diagnostics.DebuggerBrowsable(Sys::Diagnostics.DebuggerBrowsableState.RootHidden)]
                private readonly Sys::Collections.Generic.KeyValuePair<string, double>[] {members.Unique("DebuggerTerms")} => {DaStructMembers.Runtime}.Terms(in this);
                """);
            WriteBasics(members, spec, da, contract);
            WriteProduct(code, new Monomials(spec.Variables, spec.Order), da);
            WriteOperators(members, da);
            WriteIdentity(members, da, isRecord);
            DaStructFunctions.Write(members, da);
            code.Gap().Line($"[Jit::InlineArray({(int)Monomials.Count(spec.Variables, spec.Order)})]");
            code.Open($"private struct {storage}").Line("private double first;").Close();
            AlgebraEmitter.Emit(code, product, spec.Variables, spec.Order, fused: false);
        });
    }

    private static void WriteBasics(DaStructMembers members, AlgebraSpec spec, string da, string contract)
    {
        string number = $"Num::INumberBase<{da}>";
        members.Named("The number of independent variables.", "static int", "Variables", $" => {spec.Variables}");
        members.Named("The highest total degree that is kept.", "static int", "Order", $" => {spec.Order}");
        members.Named("The constant 0.", $"static {da}", "Zero", " => default", number);
        members.Named("The constant 1.", $"static {da}", "One", " => 1.0", number);
        members.Named("The value at the expansion point.", "readonly double", "ConstantPart", " => $ConstantPart(in this)", contract);
        members.Named(
            "The polynomial value + δ, where δ is the deviation of the variable with this index, from 0.",
            $"static {da}", "Variable", $"(int index, double value = 0) => $Variable<{da}>(index, value)");
        members.Named(
            "The Taylor coefficient of the monomial with these exponents, one for each variable.",
            "readonly double", "Coefficient", "(params Sys::ReadOnlySpan<int> exponents) => $Coefficient(in this, exponents)", contract);
        members.Named("Reads a polynomial as DACE writes it.", $"static {da}", "FromDaceText", $"(string text) => $FromDaceText<{da}>(text)");
        members.Named("Whether every coefficient is finite.", "static bool", "IsFinite", $"({da} value) => $IsFinite(in value)", number);
        members.Named("Whether any coefficient is NaN.", "static bool", "IsNaN", $"({da} value) => $IsNaN(in value)", number);
    }

    private static void WriteProduct(CodeWriter code, Monomials monomials, string da)
    {
        string head = $"public static {da} operator *(in {da} left, in {da} right)", general = $"{DaStructMembers.Runtime}.Multiply(in left, in right)";
        code.Gap().Line("/// <summary>The product, cut at the order.</summary>");
        if (ShuffledProduct.PlanByValue(monomials) is not { } plan)
        {
            code.Line($"{head} => {general};");
            return;
        }

        code.Line(AlgebraEmitter.Inlined).Open(head);
        code.Open($"if (!({ShuffledProduct.Supported}))").Line($"return {general};").Close().Gap();
        new ShuffledProduct(code, plan).WriteByValue(da);
        code.Close();
    }

    private static void WriteOperators(DaStructMembers members, string da)
    {
        void Binary(string symbol, string summary, string both, string? numberRight = null, string? numberLeft = null)
        {
            members.Operator(summary, $"{da} operator {symbol}(in {da} a, in {da} b) => {both}");
            if (numberRight is not null)
            {
                members.Operator(summary, $"{da} operator {symbol}(in {da} a, double b) => {numberRight}");
            }

            if (numberLeft is not null)
            {
                members.Operator(summary, $"{da} operator {symbol}(double a, in {da} b) => {numberLeft}");
            }
        }

        members.Operator("A constant polynomial.", $"implicit operator {da}(double value) => $Constant<{da}>(value)");
        members.Operator("The value at the expansion point.", $"explicit operator double(in {da} x) => $ConstantPart(in x)");
        members.Operator("The polynomial itself.", $"{da} operator +({da} x) => x");
        members.Operator("The negation.", $"{da} operator -(in {da} x) => $Scale(-1.0, in x)");
        members.Operator("Adds 1.", $"{da} operator ++({da} x) => x + 1.0");
        members.Operator("Subtracts 1.", $"{da} operator --({da} x) => x - 1.0");
        Binary("+", "The sum.", "$Add(in a, 1.0, in b)", "$WithConstantPart(a, (double)a + b)", "b + a");
        Binary("-", "The difference.", "$Add(in a, -1.0, in b)", "a + -b", "-b + a");
        members.Operator("The product.", $"{da} operator *(in {da} a, double b) => $Scale(b, in a)");
        members.Operator("The product.", $"{da} operator *(double a, in {da} b) => $Scale(a, in b)");
        Binary("/", "The quotient.", "$Divide(in a, in b)", "$Divide(in a, b)");
        Binary("%", "The remainder, on the piece that holds the expansion point.", DaStructFormula.Of("Remainder", ["a", "b"])[0]);
        foreach (string symbol in new[] { "<", "<=", ">", ">=" })
        {
            members.Operator("Compares the constant parts.", $"bool operator {symbol}(in {da} a, in {da} b) => (double)a {symbol} (double)b");
        }
    }

    private static void WriteIdentity(DaStructMembers members, string da, bool isRecord)
    {
        // A record declares these itself, in terms of the typed Equals.
        if (!isRecord)
        {
            members.Operator("Whether all coefficients are equal.", $"bool operator ==({da} a, {da} b) => $AreSame(in a, in b) && !$IsNaN(in a)");
            members.Operator("Whether any coefficients differ.", $"bool operator !=({da} a, {da} b) => !(a == b)");
            members.Named("Whether the object is the same polynomial.", "override readonly bool", "Equals", $"(object? obj) => obj is {da} other && $AreSame(in this, in other)");
        }

        members.Named("Whether all coefficients are the same.", "readonly bool", "Equals", $"({da} other) => $AreSame(in this, in other)", $"Sys::IEquatable<{da}>");
        members.Named("A hash of all coefficients.", "override readonly int", "GetHashCode", "() => $Hash(in this)");
        members.Named(
            "The terms that are not zero, the same in any culture. A constant is written as a double is.",
            "override readonly string", "ToString", "() => $Format(in this, null, null)");
        members.Named(
            "The terms that are not zero, with each coefficient in this format. A constant is written as a double is.",
            "readonly string", "ToString", "(string? format, Sys::IFormatProvider? formatProvider) => $Format(in this, format, formatProvider)", "Sys::IFormattable");
    }
}
