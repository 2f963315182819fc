using System.Globalization;

namespace DaruffGen.Generator.Tests;

/// <summary>Writes random models on the type <c>Real</c> and the functions of <c>Fn</c>, which are aliases for double or for <see cref="Jet"/>.</summary>
internal sealed class RandomProgram(int seed)
{
    public const int Outputs = 3;

    /// <summary>The members that every program may use.</summary>
    public const string Shared = """
        public double Gain = 0.7;
        public int Mode = 2;
        static readonly double[] Table = [0.5, -1, 0, 2];

        record struct Pair(Real A, Real B)
        {
            public static Pair operator *(Pair p, Pair q) => new(Fn.Sin(p.A * q.A - p.B * q.B), Fn.Cos(p.A * q.B));
            public void Turn(Real by) { if (by > 0.123) (A, B) = (B, Fn.Atan(A * by)); }
        }

        static Real Soft(Real v, ref Real other)
        {
            if (v > 0.912) return Fn.Sqrt(v);
            other = Fn.Cos(other + v);
            for (int i = 1; i < 3; i++) if (v * i < -0.734) return v / i;
            return v * v;
        }
        """;

    private readonly Random random = new(seed);
    private int loops;

    public string Method(string name) => $$"""
        public void {{name}}(ReadOnlySpan<Real> x, Span<Real> y)
        {
            Real a = x[0], b = x[1], c = a * b;
            Real[] t = [b, a, 1];
            Pair p = new(a, b), q = p;
            int n = 1;
            y.Fill(0);
        {{Block(5, 2)}}
            y[0] += a + b * c;
            y[1] += t[0] - t[1] * t[2];
            y[2] += p.A * q.B + n * p.B - q.A;
        }
        """;

    private string Pick(params Func<string>[] choices) => choices[random.Next(choices.Length)]();

    private string OneOf(params string[] choices) => choices[random.Next(choices.Length)];

    // Every comparison and every kink gets its own odd offset, so that rounding never decides a tie.
    private string Number() => (0.1 + random.NextDouble()).ToString("F6", CultureInfo.InvariantCulture);

    private string Block(int count, int depth) => string.Join('\n', Enumerable.Range(0, count).Select(_ => Statement(depth)));

    private string Nested(int depth) => $"{{\n{Block(random.Next(1, 4), depth - 1)}\n}}";

    private string Statement(int depth) => depth == 0 || random.Next(2) == 0 ? Simple() : Pick(
        () => $"if ({Condition(2)}) {Nested(depth)}",
        () => $"if ({Condition(2)}) {Nested(depth)} else {Nested(depth)}",
        () => $"switch ({Integer(2)}) {{ case 0: {Nested(depth)} break; case > 1 when {Condition(0)}: {Nested(depth)} break; default: {Simple()} break; }}",
        () => Loop(depth));

    private string Loop(int depth)
    {
        string i = $"i{loops++}", loop = $"for (int {i} = 0; {i} < 2{Pick(() => "", () => $" && {Condition(0)}")}; {i}++) {Nested(depth)}";
        loops--;
        return loop;
    }

    private string Simple() => Pick(
        () => $"{Variable()} = {Bounded(3)};",
        () => $"{Variable()} {OneOf("+=", "-=", "*=")} {Bounded(2)};",
        () => $"({Variable()}, {Variable()}) = ({Variable()}, {Bounded(1)});",
        () => $"n = {Integer(2)} % 5;",
        () => Pick(() => "p *= q;", () => $"q = {Condition(0)} ? p : q with {{ B = {Bounded(1)} }};", () => $"{OneOf("p", "q")}.Turn({Real(1)});"),
        () => $"if ({Condition(1)}) {(loops > 0 ? OneOf("break", "continue", "break", "return") : OneOf("return", "n++", "n--"))};");

    private string Variable() => random.Next(8) == 0 ? $"t[Math.Abs({Integer(1)}) % 3]" : OneOf("a", "b", "c", "a", "b", "t[0]", "t[^1]", "p.A", "q.B", "y[0]", "y[2]");

    private string Bounded(int depth) => $"Fn.{OneOf("Sin", "Cos", "Atan", "Tanh")}({Real(depth)})";

    private string Real(int depth) => depth == 0 ? Pick(Variable, Variable, Variable, () => $"(Real){Pick(Number, () => "Gain", () => "n", () => $"Table[{Integer(0)} & 3]")}") : Pick(
        () => $"({Real(depth - 1)} {OneOf("+", "-", "*", "*")} {Real(depth - 1)})",
        () => $"({Real(depth - 1)} {OneOf("+", "-", "*", "*")} -{Real(0)})",
        () => $"({Real(depth - 1)} / (2 + {Bounded(depth - 1)}))",
        () => $"({Condition(depth - 1)} ? {Real(depth - 1)} : {Real(depth - 1)})",
        () => $"Fn.{OneOf("Exp", "Log", "Sqrt")}(2 + {Bounded(depth - 1)})",
        () => $"Fn.Pow({Bounded(depth - 1)} - 2, {OneOf("2", "3", "-1", "Mode")})",
        () => $"Fn.{OneOf("Min", "Max", "Atan2")}({Real(depth - 1)} + {Number()}, {Real(0)} - {Number()})",
        () => $"Fn.{OneOf("Abs", "Floor")}({Real(depth - 1)} - {Number()})",
        () => $"Soft({Real(depth - 1)}, ref {OneOf("a", "c", "t[1]")})");

    private string Integer(int depth) => depth == 0 ? OneOf("n", "Mode", loops > 0 ? $"i{random.Next(loops)}" : "n") : Pick(
        () => $"({Integer(depth - 1)} {OneOf("+", "-", "*")} {Integer(0)})",
        () => $"(({Integer(depth - 1)} - 3) {OneOf("/", "%", ">>")} 2)",
        () => $"({Condition(0)} ? {Integer(depth - 1)} : -1)",
        () => $"(int)(3 * {Bounded(0)} + {Number()})");

    private string Condition(int depth) => depth == 0
        ? Pick(() => $"{Real(0)} {OneOf("<", ">")} {Real(0)} - {Number()}", () => $"{Real(0)} > {Number()}", () => $"{Integer(0)} {OneOf("==", "!=", "<=")} {random.Next(3)}")
        : Pick(() => $"({Condition(depth - 1)} {OneOf("&&", "||", "^")} {Condition(depth - 1)})", () => $"!({Condition(depth - 1)})", () => $"{Real(depth)} < {Number()}");
}
