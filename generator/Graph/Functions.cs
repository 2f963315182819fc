namespace DaruffGen.Generator.Graph;

/// <summary>Builds a call of a known function and returns its results: one, or the elements of a tuple.</summary>
internal delegate Node[] Function(GraphBuilder graph, Node[] arguments, string site);

/// <summary>The functions of <c>Math</c>, <c>double</c> and <c>DaMath</c> that a model may call: one row for each.</summary>
/// <remarks>
/// The DA structs are written from the same rows. The <see cref="SpecialFunctions"/> need none; a row for one of them
/// replaces the slope from its series by a cheaper formula.
/// </remarks>
internal static class Functions
{
    public const string DaMath = "global::DaruffGen.DaMath";
    public const string Series = "global::DaruffGen.CompilerServices.Series";

    private const double Ln2 = 0.6931471805599453, Ln10 = 2.302585092994046, TwoOverRootPi = 1.1283791670955126;
    private const int MaxUnrolledPower = 16;

    private static readonly Dictionary<string, Primitive> Primitives = new Primitive[]
    {
        new("Sqrt", f => [0.5 / f.Result], Fold: x => Math.Sqrt(x[0]), Vector: "Sqrt"),
        new("Cbrt", f => [1 / (3 * (f.Result * f.Result))]),
        new("RootN", f => [f.Result / (f.Y * f.X), null], Arity: 2, Host: Series),
        new("Exp", f => [f.Result], Vector: "Exp"),
        new("Exp2", f => [Ln2 * f.Result]),
        new("Exp10", f => [Ln10 * f.Result]),
        new("Log", f => [1 / f.X], Vector: "Log"),
        new("Log2", f => [1 / Ln2 / f.X]),
        new("Log10", f => [1 / Ln10 / f.X]),
        new("Sin", f => [f.X.Call("Cos")], Vector: "Sin"),
        new("Cos", f => [-f.X.Call("Sin")], Vector: "Cos"),
        new("Tan", f => [f.Result * f.Result + 1]),
        new("SinPi", f => [Math.PI * f.X.Call("CosPi")]),
        new("CosPi", f => [-Math.PI * f.X.Call("SinPi")]),
        new("TanPi", f => [Math.PI * (f.Result * f.Result + 1)]),
        new("Asin", f => [1 / ((1 - f.X) * (f.X + 1)).Call("Sqrt")]),
        new("Acos", f => [-1 / ((1 - f.X) * (f.X + 1)).Call("Sqrt")]),
        new("Atan", f => [1 / (f.X * f.X + 1)]),
        new("Sinh", f => [f.X.Call("Cosh")]),
        new("Cosh", f => [f.X.Call("Sinh")]),
        new("Tanh", f => [4 * Falloff(f.X) / Square(Falloff(f.X) + 1)]),
        new("Asinh", f => [1 / (f.X * f.X + 1).Call("Sqrt")]),
        new("Acosh", f => [1 / ((f.X - 1) * (f.X + 1)).Call("Sqrt")]),
        new("Atanh", f => [1 / ((1 - f.X) * (f.X + 1))]),
        new("Erf", f => [TwoOverRootPi * (-Square(f.X)).Call("Exp")], Host: DaMath),
        new("Erfc", f => [-TwoOverRootPi * (-Square(f.X)).Call("Exp")], Host: DaMath),
        new("Sinc", f => [f.X * (Stumpff(Square(f.X), 3) - Stumpff(Square(f.X), 2))], Host: DaMath),
        new("Stumpff", f => [0.5 * (f.Y * Stumpff(f.X, f.Y.Node.Number + 2) - Stumpff(f.X, f.Y.Node.Number + 1)), null], Arity: 2, Host: Series),
        new("Abs", f => [Sign(f.X)], Fold: x => Math.Abs(x[0]), Vector: "Abs", Switches: f => [f.X]),
        new("Pow", f => [f.Y.Is(0).Choose(f.X.Number(0), f.Y * f.X.Call("Pow", f.Y - 1)), f.Result * f.X.Call("Log")], Expansion.Binary, 2),
        new("Atan2", f => [f.Y / (Square(f.X) + Square(f.Y)), -f.X / (Square(f.X) + Square(f.Y))], Expansion.Binary, 2,
            Switches: f => [(f.Y < f.Y.Number(0)).Choose(f.X, f.Y)]),
        new("Hypot", f => [f.X / f.Result, f.Y / f.Result], Expansion.Binary, 2),
        new("Min", f => Pick(f.Y < f.X), Expansion.Binary, 2, Fold: x => Math.Min(x[0], x[1]), Vector: "Min", Switches: f => [f.X - f.Y]),
        new("Max", f => Pick(f.X < f.Y), Expansion.Binary, 2, Fold: x => Math.Max(x[0], x[1]), Vector: "Max", Switches: f => [f.X - f.Y]),
        new("Remainder", RemainderPartials, Expansion.Binary, 2, Series, x => x[0] % x[1], Switches: RemainderSwitches),
        new("Ieee754Remainder", RemainderPartials, Expansion.Binary, 2, Switches: f => [f.Result - 0.5 * f.Y, f.Result + 0.5 * f.Y]),
        new("FusedMultiplyAdd", f => [f.Y, f.X, f.X.Number(1)], Expansion.Fused, 3, Vector: "FusedMultiplyAdd"),
        Step("Floor", Math.Floor, f => [f.X - f.Result, f.X - f.Result - 1]),
        Step("Ceiling", Math.Ceiling, f => [f.Result - f.X, f.Result - f.X - 1]),
        Step("Round", Math.Round, f => [f.X - f.Result - 0.5, f.X - f.Result + 0.5]),
    }.Concat(SpecialFunctions.Primitives).GroupBy(primitive => primitive.Name).ToDictionary(rows => rows.Key, rows => rows.First());

    private static readonly Dictionary<(string Name, int Arity), Func<Terms, Term[]>> Composites = new()
    {
        [("Pow", 2)] = f => [Power(f.X, f.Y)],
        [("Log", 2)] = f => [f.X.Call("Log") / LogOfBase(f.Y)],
        [("ExpM1", 1)] = f => [f.X.Call("Exp") - 1],
        [("Exp2M1", 1)] = f => [f.X.Call("Exp2") - 1],
        [("Exp10M1", 1)] = f => [f.X.Call("Exp10") - 1],
        [("LogP1", 1)] = f => [(f.X + 1).Call("Log")],
        [("Log2P1", 1)] = f => [(f.X + 1).Call("Log2")],
        [("Log10P1", 1)] = f => [(f.X + 1).Call("Log10")],
        [("SinCos", 1)] = f => [f.X.Call("Sin"), f.X.Call("Cos")],
        [("SinCosPi", 1)] = f => [f.X.Call("SinPi"), f.X.Call("CosPi")],
        [("AsinPi", 1)] = f => [f.X.Call("Asin") / Math.PI],
        [("AcosPi", 1)] = f => [f.X.Call("Acos") / Math.PI],
        [("AtanPi", 1)] = f => [f.X.Call("Atan") / Math.PI],
        [("Atan2Pi", 2)] = f => [f.X.Call("Atan2", f.Y) / Math.PI],
        [("DegreesToRadians", 1)] = f => [Math.PI * f.X / 180],
        [("RadiansToDegrees", 1)] = f => [180 * f.X / Math.PI],
        [("MultiplyAddEstimate", 3)] = f => [f.X * f.Y + f.Z],
        [("Lerp", 3)] = f => [f.X * (1 - f.Z) + f.Y * f.Z],
        [("ScaleB", 2)] = f => [ScaleB(f.X, f.Y)],
        [("ReciprocalEstimate", 1)] = f => [1 / f.X],
        [("ReciprocalSqrtEstimate", 1)] = f => [1 / f.X.Call("Sqrt")],
        [("Clamp", 3)] = f => [f.X.Call("Max", f.Y).Call("Min", f.Z)],
        [("MinMagnitude", 2)] = f => [ByMagnitude(f.X, f.Y, f.X.Call("Min", f.Y), smaller: true)],
        [("MaxMagnitude", 2)] = f => [ByMagnitude(f.X, f.Y, f.X.Call("Max", f.Y), smaller: false)],
        [("CopySign", 2)] = f => [f.X.Call("Abs") * (f.Y.Is(0).Choose(1 / f.Y, f.Y) < f.Y.Number(0)).Choose(f.Y.Number(-1), f.Y.Number(1))],
        [("Sign", 1)] = f => [Sign(f.X)],
        [("Truncate", 1)] = f => [(f.X < f.X.Number(0)).Choose(f.X.Call("Ceiling"), f.X.Call("Floor"))],
        [("IEEERemainder", 2)] = f => [f.X.Call("Ieee754Remainder", f.Y)],
        [("WrapAngle", 1)] = f => [WrapAngle(f.X)],
        [("RotationExp", 3)] = RotationExp,
    };

    public static Primitive Primitive(string name) => Primitives[name];

    /// <summary>Whether a function exists only as a formula in others.</summary>
    public static bool IsComposite(string name, int arity) =>
        Composites.ContainsKey((name, arity)) && !(Primitives.TryGetValue(name, out Primitive? primitive) && primitive.Arity == arity);

    /// <summary>
    /// The function with this name and number of arguments, or null. Whole-number arguments arrive as reals,
    /// and the operator % is "Remainder".
    /// </summary>
    public static Function? Find(string name, int arity)
    {
        if (Composites.TryGetValue((name, arity), out Func<Terms, Term[]>? composite))
        {
            return (graph, arguments, site) => [.. composite(new Terms(graph, arguments, site)).Select(term => term.Node)];
        }

        if (!Primitives.TryGetValue(name, out Primitive? primitive) || primitive.Arity != arity)
        {
            return null;
        }

        // Users write the index first, and a node has the variable first.
        return SpecialFunctions.All.Any(special => special.Name == name && special.HasIndex)
            ? (graph, arguments, site) => [graph.Call(name, site, arguments[1], arguments[0])]
            : (graph, arguments, site) => [graph.Call(name, site, arguments)];
    }

    public static Term WrapAngle(Term angle) => angle.Call("Ieee754Remainder", angle.Number(2 * Math.PI));

    private static Primitive Step(string name, Func<double, double> fold, Func<Terms, Term[]> switches) =>
        new(name, f => [f.X.Number(0)], Expansion.Step, Fold: x => fold(x[0]), Vector: name, Switches: switches);

    // In three factors, since the power alone may leave the range of doubles where the result does not.
    private static Term ScaleB(Term x, Term exponent)
    {
        const double Widest = 2200;
        Term two = x.Number(2), limited = exponent.Call("Max", x.Number(-Widest)).Call("Min", x.Number(Widest));
        Term third = (limited / 3).Call("Round");
        return x * two.Call("Pow", third) * two.Call("Pow", third) * two.Call("Pow", limited - 2 * third);
    }

    private static Term Square(Term x) => x * x;

    // Math.Log gives NaN for these bases. A base that varies has no expansion there, and needs no branch to say so.
    private static Term LogOfBase(Term x) =>
        x.Node.IsVarying ? x.Call("Log") : (x.Is(0) | x.Is(1) | x.Is(double.PositiveInfinity)).Choose(x.Number(double.NaN), x.Call("Log"));

    // exp(−2|x|), which gives the slope of tanh without cancellation or overflow.
    private static Term Falloff(Term x) => (x < x.Number(0)).Choose(2 * x, -2 * x).Call("Exp");

    private static Term Stumpff(Term x, double index) => x.Call("Stumpff", x.Number(index));

    private static Term Sign(Term x) => (x < x.Number(0)).Choose(x.Number(-1), (x > x.Number(0)).Choose(x.Number(1), x.Number(0)));

    private static Term?[] Pick(Term second) =>
        [second.Choose(second.Number(0), second.Number(1)), second.Choose(second.Number(1), second.Number(0))];

    private static Term ByMagnitude(Term x, Term y, Term tie, bool smaller) =>
        (x.Call("Abs") < y.Call("Abs")).Choose(smaller ? x : y, (y.Call("Abs") < x.Call("Abs")).Choose(smaller ? y : x, tie));

    private static Term?[] RemainderPartials(Terms f) => [f.X.Number(1), -((f.X - f.Result) / f.Y).Call("Round")];

    private static Term[] RemainderSwitches(Terms f) => [f.Result, f.Result - f.Y, f.Result + f.Y];

    // Small whole powers become products, which also vectorise over particles.
    private static Term Power(Term x, Term exponent)
    {
        double n = exponent.Node.Number;
        if (!exponent.Node.IsConstant || n != Math.Floor(n) || n < 0 || n > MaxUnrolledPower)
        {
            return x.Call("Pow", exponent);
        }

        return n == 0 ? x.Number(1) : n % 2 == 0 ? Square(Power(x, x.Number(n / 2))) : x * Power(x, x.Number(n - 1));
    }

    // In the squared half angle s, cos √s and sinc √s are the Stumpff functions 0 and 1, which are smooth at zero.
    private static Term[] RotationExp(Terms f)
    {
        Term s = 0.25 * (Square(f.X) + Square(f.Y) + Square(f.Z)), scale = 0.5 * Stumpff(s, 1);
        return [scale * f.X, scale * f.Y, scale * f.Z, Stumpff(s, 0)];
    }
}
