using DaruffGen.Generator.Lowering;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace DaruffGen.Generator.Routines;

/// <summary>
/// Writes a longer sum as a method of its own that adds all its terms in one pass. The value is computed in the user's order,
/// and the factors of the other coefficients are multiplied out.
/// </summary>
internal sealed class Fusion(Members members)
{
    // The runtime has room for the products of no longer sum.
    private const int FewestPolynomials = 3, MostPolynomials = 16, MostLeaves = 48;

    public static bool IsWorthwhile(Operand operand) =>
        operand.Leaves <= MostLeaves && HasSum(operand) && Polynomials(operand) is >= FewestPolynomials and <= MostPolynomials;

    /// <param name="sum">The expression.</param>
    /// <param name="run">The name of the run.</param>
    /// <param name="store">Writes a leaf as a double.</param>
    public string Call(Operand sum, string run, Func<Operand, string> store)
    {
        var method = new Method(store);
        string result = Method.Sum(method.Lower(sum));
        string parameters = string.Concat(method.Parameters.Select(parameter => $", double {parameter}"));
        string rest = $"(Daruff::Run run{parameters}) {{ {string.Join(" ", method.Statements)} return {result}; }}";
        string name = members.Ask($"sum {rest}", "Sum", fresh => $"{Emit.AlgebraEmitter.Hot} private static double {fresh}{rest}");
        return $"{name}({string.Join(", ", method.Arguments.Prepend(run))})";
    }

    private static bool HasSum(Operand operand) => operand switch
    {
        Negation minus => HasSum(minus.Inner),
        Combination both => both.Precedence == 1 || HasSum(both.Left) || HasSum(both.Right),
        _ => false,
    };

    private static int Polynomials(Operand operand) => operand switch
    {
        Number => 0,
        Negation minus => Polynomials(minus.Inner),
        Combination both => Polynomials(both.Left) + Polynomials(both.Right),
        _ => 1,
    };

    /// <summary>A factor times one polynomial or two. A null factor is 1.</summary>
    private sealed record Summand(bool IsNegated, string? Factor, string Left, string? Right = null)
    {
        public override string ToString() => $"new({(IsNegated ? "-" : "")}{Factor ?? "1"}, {Left}{(Right is null ? "" : $", {Right}")})";

        public Summand Times(string token, string? number) =>
            number is null ? this : this with { Factor = Factor is null && token == "*" ? number : $"{Factor ?? "1.0"} {token} {number}" };
    }

    /// <param name="IsShifted">Whether a number is added, so that the summands alone lack the constant part.</param>
    private sealed record Lowered(string Value, int Precedence, Summand[] Summands, bool IsShifted = false)
    {
        public string Within(int least) => Precedence < least ? $"({Value})" : Value;
    }

    private sealed class Method(Func<Operand, string> store)
    {
        private readonly Names names = new(["run"]);

        public List<string> Parameters { get; } = [];

        public List<string> Arguments { get; } = [];

        public List<string> Statements { get; } = [];

        public static string Sum(Lowered sum)
        {
            string method = sum.Summands.All(summand => summand.Right is null) ? "Sum" : "Products";
            return $"run.{method}({sum.Value}, [{string.Join(", ", sum.Summands.AsEnumerable())}])";
        }

        public Lowered Lower(Operand operand) => operand switch
        {
            Number number => new(IsLiteral(number.Text) ? $"{number.Text}" : Parameter(number.Text), Operand.Tightest, [], IsShifted: true),
            Negation minus => Negate(Lower(minus.Inner)),
            Combination both => Combine(both, Lower(both.Left), Lower(both.Right)),
            _ => Polynomial(Parameter(store(operand))),
        };

        // An integer would make the quotient of two factors a whole one.
        private static bool IsLiteral(string text) => SyntaxFactory.ParseToken(text) is { Value: double } token && token.Text == text;

        private static Summand[] Opposite(Summand[] summands) => [.. summands.Select(summand => summand with { IsNegated = !summand.IsNegated })];

        private static Lowered Negate(Lowered inner) => new($"-{inner.Within(Operand.Tightest)}", 3, Opposite(inner.Summands), inner.IsShifted);

        private string Parameter(string argument)
        {
            string name = names.Fresh(new string([.. argument.TakeWhile(char.IsLetterOrDigit)]) is var stem && argument.Contains('(') ? "" : stem, "k");
            Parameters.Add(name);
            Arguments.Add(argument);
            return name;
        }

        private Lowered Polynomial(string value, string? stem = null)
        {
            string name = names.Fresh($"{stem ?? value}Term");
            Statements.Add($"Daruff::Term {name} = run.Of({value});");
            return new Lowered($"{name}.Value", Operand.Tightest, [new Summand(false, null, name)]);
        }

        private Lowered Combine(Combination both, Lowered left, Lowered right)
        {
            bool isProduct = both.Kind == BinaryOperatorKind.Multiply && both.Left is not Number && both.Right is not Number;
            (left, right) = isProduct ? (Single(left), Single(right)) : (left, right);
            string value = $"{left.Within(both.Precedence)} {both.Token} {right.Within(both.Precedence + 1)}";
            if (both.Precedence == 1)
            {
                Summand[] second = both.Kind == BinaryOperatorKind.Add ? right.Summands : Opposite(right.Summands);
                return new Lowered(value, 1, [.. left.Summands, .. second], left.IsShifted || right.IsShifted);
            }

            if (isProduct)
            {
                (Summand a, Summand b) = (left.Summands[0], right.Summands[0]);
                return new Lowered(value, 2, [a.Times("*", b.Factor) with { IsNegated = a.IsNegated != b.IsNegated, Right = b.Left }]);
            }

            (Lowered polynomial, Lowered number) = both.Right is Number ? (left, right) : (right, left);
            return new Lowered(value, 2, [.. polynomial.Summands.Select(summand => summand.Times(both.Token, number.Value))], polynomial.IsShifted);
        }

        private Lowered Single(Lowered factor) => factor is { Summands: [{ Right: null }], IsShifted: false } ? factor : Polynomial(Sum(factor), "inner");
    }
}
