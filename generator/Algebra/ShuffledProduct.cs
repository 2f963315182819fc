using DaruffGen.Generator.Emit;

namespace DaruffGen.Generator.Algebra;

/// <summary>
/// Products and their sums for AVX-512, following a <see cref="ShufflePlan"/>. Every load and store is a whole vector at
/// its usual place, so the processor can hand a result straight to the next operation.
/// </summary>
internal sealed class ShuffledProduct(CodeWriter code, ShufflePlan plan)
{
    public const string Supported = $"{Instructions}.IsSupported && Simd::Vector512.IsHardwareAccelerated";

    private const string Instructions = "Simd::X86.Avx512F";
    private const int Lanes = ShufflePlan.Lanes;

    // One huge method takes the JIT long.
    private const int StepsPerMethod = 40;

    // Each has two sums, and the operands need registers too.
    private const int VectorsPerPass = 6;

    // With more vectors a method passes the 32 locals that the JIT will inline. More steps would bloat its callers.
    private const int MaxInlinedVectors = 10, MaxInlinedSteps = 20;

    private static readonly VectorSyntax V = new(Lanes);

    private readonly HashSet<string> declaredShuffles = [];

    /// <summary>The plan for <see cref="WriteByValue"/>, or null where that does not pay.</summary>
    public static ShufflePlan? PlanByValue(Monomials monomials)
    {
        if (monomials.Order < 2 || monomials.Length is < Lanes or > Lanes * MaxInlinedVectors)
        {
            return null;
        }

        var plan = new ShufflePlan(monomials, monomials.Order, padded: false);
        return plan.StepCount <= MaxInlinedSteps ? plan : null;
    }

    /// <summary>Writes the method <paramref name="name"/> on <c>a</c>, <c>b</c> and <c>result</c>, and its parts.</summary>
    public void WriteProduct(string name)
    {
        // From the end backwards, since the last vector spills into the one before.
        List<List<int>> parts = [[]];
        for (int vector = plan.Starts.Length - 1; vector >= 0; vector--)
        {
            if (parts[^1].Sum(other => plan.Steps[other].Count) > StepsPerMethod)
            {
                parts.Add([]);
            }

            parts[^1].Add(vector);
        }

        for (int part = 0; part < parts.Count; part++)
        {
            code.Gap().Line(AlgebraEmitter.Hot).Open($"private static void {name}{(part > 0 ? $"Part{part}" : "")}(ref double a, ref double b, ref double result)");
            WriteOperands(parts[part]);
            foreach (int vector in parts[part])
            {
                WriteVector(vector);
                code.Line(V.Store(Total(plan.Starts[vector]), "result", plan.Starts[vector]));
            }

            for (int later = 1; part == 0 && later < parts.Count; later++)
            {
                code.Line($"{name}Part{later}(ref a, ref b, ref result);");
            }

            code.Close();
        }
    }

    /// <summary>
    /// Writes the body of a method that returns the product of the structs <c>left</c> and <c>right</c>. Its stores neither overlap
    /// nor take an address, so the JIT keeps the result in registers and stores it once, where the caller wants it.
    /// For the same reason a product that is not finite takes the same stores: a return of its own would cost every product a copy.
    /// </summary>
    public void WriteByValue(string type)
    {
        code.Line($"Jit::Unsafe.SkipInit(out {type} product);");
        code.Line($"ref double a = ref Jit::Unsafe.As<{type}, double>(ref Jit::Unsafe.AsRef(in left));");
        code.Line($"ref double b = ref Jit::Unsafe.As<{type}, double>(ref Jit::Unsafe.AsRef(in right));");
        code.Line("double[]? nonFinite = null;");
        code.Open("if (!double.IsFinite(a * b))");
        code.Line($"nonFinite = {DaStructMembers.Runtime}.ProductTerms(in left, in right);").Close().Gap();
        WriteOperands([.. Enumerable.Range(0, plan.Starts.Length)]);
        for (int vector = 0; vector < plan.Starts.Length; vector++)
        {
            WriteVector(vector);
            code.Line($"ab{plan.Starts[vector]} = {Total(plan.Starts[vector])};");
        }

        code.Gap().Open("if (nonFinite is not null)");
        foreach (int start in plan.Starts)
        {
            code.Line($"ab{start} = {V.Load("nonFinite[0]", start)};");
        }

        code.Close().Gap();
        for (int vector = 0; vector < plan.Starts.Length; vector++)
        {
            int start = plan.Starts[vector];

            // The lanes that the vector before did not cover, in pieces from the top.
            for (int width = Lanes, lane = Lanes; width > 0; width /= 2)
            {
                if (((start + Lanes - vector * Lanes) & width) != 0)
                {
                    lane -= width;
                    string place = $"Jit::Unsafe.Add(ref Jit::Unsafe.As<{type}, double>(ref product), {start + lane})";
                    code.Line($"Jit::Unsafe.As<double, {new VectorSyntax(width).Type}>(ref {place}) = {Piece($"ab{start}", lane, width)};");
                }
            }
        }

        code.Gap().Line("return product;");
    }

    /// <summary>Writes the body of <c>SumOfProducts</c>, after <see cref="TermLoop.WriteStart"/>.</summary>
    public void WriteSum()
    {
        foreach (List<int> pass in TermLoop.Passes([.. Enumerable.Range(0, plan.Starts.Length)], VectorsPerPass))
        {
            int[] starts = [.. pass.Select(vector => plan.Starts[vector])];
            TermLoop.Open(code, $"The vectors at {string.Join(", ", starts)}.", [.. starts.SelectMany(start => new[] { ($"ab{start}", V), ($"ba{start}", V) })]);
            WriteOperands(pass);
            foreach (int vector in pass)
            {
                int start = plan.Starts[vector];
                code.Gap().Line($"ab{start} = {V.Fma("a0", V.Load("b", start), $"ab{start}")};");
                code.Line($"ba{start} = {V.Fma("b0", V.Load("a", start), $"ba{start}")};");
                WriteSteps(vector);
            }

            code.Close().Gap();
            foreach (int start in starts)
            {
                code.Line(V.Store($"({Total(start)}) * scale", "result", start));
            }

            code.Close();
        }
    }

    // Both sums hold the product of the constant parts.
    private static string Total(int start) => start == 0 ? Blend("ab0", "ab0 + ba0", Enumerable.Range(1, Lanes - 1)) : $"ab{start} + ba{start}";

    private static string Piece(string vector, int lane, int width) => width switch
    {
        Lanes => vector,
        1 => $"{vector}[{lane}]",
        _ => $"{Instructions}.ExtractVector{64 * width}({vector}, {lane / width})",
    };

    // Masking, unlike multiplying by zero, keeps an infinity out of the other lanes.
    private static string Blend(string old, string value, IEnumerable<int> lanes) => lanes.Count() == Lanes ? value
        : $"{Instructions}.BlendVariable({old}, {value}, {V.Broadcast(string.Join(", ", Enumerable.Range(0, Lanes).Select(lane => lanes.Contains(lane) ? "-0.0" : "0.0")))})";

    private static int[] Sources(IEnumerable<int> indices) => indices.Distinct().Count() == 1 ? [] : [.. indices.Select(index => index / Lanes).Distinct().OrderBy(vector => vector)];

    private void WriteOperands(List<int> vectors)
    {
        declaredShuffles.Clear();
        code.Line($"{V.Type} a0 = {V.Broadcast("a")}, b0 = {V.Broadcast("b")};");
        IEnumerable<int> sources = vectors.SelectMany(vector => plan.Steps[vector]).SelectMany(step => Sources(step.Select(pair => pair.I)).Concat(Sources(step.Select(pair => pair.J))));
        foreach (int start in sources.Distinct().OrderBy(vector => vector).Select(vector => plan.Starts[vector]))
        {
            code.Line($"{V.Type} aFrom{start} = {V.Load("a", start)}, bFrom{start} = {V.Load("b", start)};");
        }
    }

    private void WriteVector(int vector)
    {
        int start = plan.Starts[vector];
        code.Gap().Line($"{V.Type} ab{start} = a0 * {V.Load("b", start)}, ba{start} = b0 * {V.Load("a", start)};");
        WriteSteps(vector);
    }

    private void WriteSteps(int vector)
    {
        int start = plan.Starts[vector];
        foreach (ShufflePlan.Pair[] step in plan.Steps[vector])
        {
            Func<string, string> i = Gather("firsts", step, pair => pair.I), j = Gather("seconds", step, pair => pair.J);
            code.Line($"ab{start} = {Blend($"ab{start}", V.Fma(i("a"), j("b"), $"ab{start}"), step.Select(pair => pair.Lane))};");
            if (step.Any(pair => pair.I != pair.J))
            {
                code.Line($"ba{start} = {Blend($"ba{start}", V.Fma(i("b"), j("a"), $"ba{start}"), step.Where(pair => pair.I != pair.J).Select(pair => pair.Lane))};");
            }
        }
    }

    /// <summary>Sets the places that a shuffle takes its lanes from, and returns the shuffle of a factor by its name.</summary>
    private Func<string, string> Gather(string name, ShufflePlan.Pair[] step, Func<ShufflePlan.Pair, int> index)
    {
        int[] from = [.. Sources(step.Select(index)).Select(vector => plan.Starts[vector])];
        if (from.Length == 0)
        {
            return factor => V.Broadcast(factor, index(step[0]));
        }

        var places = new int[Lanes];
        foreach (ShufflePlan.Pair pair in step)
        {
            places[pair.Lane] = index(pair) - from[0] < Lanes ? index(pair) - from[0] : Lanes + index(pair) - from[1];
        }

        code.Line($"{(declaredShuffles.Add(name) ? $"{V.Class}<long> " : "")}{name} = {V.Broadcast($"{string.Join(", ", places)}L")};");
        return factor => from.Length == 1
            ? $"{Instructions}.PermuteVar8x64({factor}From{from[0]}, {name})"
            : $"{Instructions}.PermuteVar8x64x2({factor}From{from[0]}, {name}, {factor}From{from[1]})";
    }
}
