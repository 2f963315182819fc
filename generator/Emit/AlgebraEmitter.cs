using DaruffGen.Generator.Algebra;

namespace DaruffGen.Generator.Emit;

/// <summary>Writes the class that multiplies polynomials of one size.</summary>
internal static class AlgebraEmitter
{
    /// <summary>Skips the JIT's slow first tier, in which a short run would spend all its time.</summary>
    public const string Hot = "[Jit::MethodImpl(Jit::MethodImplOptions.AggressiveOptimization)]";
    public const string Inlined = "[Jit::MethodImpl(Jit::MethodImplOptions.AggressiveInlining | Jit::MethodImplOptions.AggressiveOptimization)]";

    // Beyond this many multiply-adds, unrolled code outgrows the instruction caches and loops are as fast.
    private const int MaxUnrolled = 2200;

    // Above order 2, a longer product gains too little from being fused to be written twice.
    private const int MaxFusedSteps = 50;

    private static readonly int[] VectorWidths = [8, 4, 2];

    /// <summary>Writes a private nested class with a static <c>Instance</c>.</summary>
    /// <param name="fused">Whether kernels will ask it for sums of products.</param>
    public static void Emit(CodeWriter code, string className, int variables, int order, bool fused)
    {
        int operations = (int)Monomials.Count(2 * variables, order);
        code.Gap().Line($"// {variables} variables at order {order}: {(int)Monomials.Count(variables, order)} coefficients, {operations} multiply-adds a product.");
        code.Open($"private sealed class {className}() : Daruff::{(operations <= MaxUnrolled ? "Algebra" : "LoopAlgebra")}({variables}, {order})");
        code.Line($"public static readonly {className} Instance = new();");
        if (operations <= MaxUnrolled)
        {
            WriteUnrolled(code, new Monomials(variables, order), fused);
        }

        code.Close();
    }

    private static void WriteUnrolled(CodeWriter code, Monomials monomials, bool fused)
    {
        // Shuffles need a whole vector of coefficients, and rows are as good at order 1.
        int[] shuffled = [.. Enumerable.Range(2, monomials.Order - 1).Where(order => monomials.Start(order + 1) >= ShufflePlan.Lanes).Reverse()];
        int[] widths = [.. VectorWidths.Skip(shuffled.Length > 0 ? 1 : 0).Select(width => Column.Cover(monomials.Variables, width)[0].Width).Distinct()];
        const string Factors = "ref Jit::Unsafe.AsRef(in a), ref Jit::Unsafe.AsRef(in b), ref result";
        code.Gap().Line(Inlined);
        code.Open("public override void Multiply(ref readonly double a, ref readonly double b, ref double result, int order)");
        foreach (int order in shuffled)
        {
            code.Open($"if ({ShuffledProduct.Supported} && order == {order})").Line($"Multiply512Order{order}({Factors});").Line("return;").Close().Gap();
        }

        Dispatch(code, widths, width => $"Multiply{64 * width}({Factors}, order);");
        code.Close();
        if (fused)
        {
            WriteSum(code, monomials, shuffled.Length > 0, widths);
        }

        foreach (int order in shuffled)
        {
            new ShuffledProduct(code, new ShufflePlan(monomials, order, padded: false)).WriteProduct($"Multiply512Order{order}");
        }

        foreach (int width in widths)
        {
            if (monomials.Order > 2)
            {
                new RowProduct(monomials, width).Write(code, $"Multiply{64 * width}");
                continue;
            }

            code.Gap().Line(Hot).Open($"private static void Multiply{64 * width}(ref double a, ref double b, ref double result, int order)");
            QuadraticProduct.Write(code, monomials, width);
            code.Close();
        }
    }

    private static void WriteSum(CodeWriter code, Monomials monomials, bool shuffled, int[] widths)
    {
        const string Head =
            "public override void SumOfProducts(ref double slots, nint stride, Sys::ReadOnlySpan<int> factors, int subtracted, double scale, ref double result, ref double spare)";
        ShufflePlan? plan = shuffled ? new ShufflePlan(monomials, monomials.Order, padded: true) : null;
        if (monomials.Order <= 2)
        {
            code.Gap().Line(Hot).Open(Head);
            TermLoop.WriteStart(code);
            if (plan is not null)
            {
                code.Open($"if ({ShuffledProduct.Supported})");
                new ShuffledProduct(code, plan).WriteSum();
                code.Gap().Line("return;").Close().Gap();
            }

            Dispatch(code, widths, width => new QuadraticSum(code, monomials, width).Write());
            code.Close();
        }
        else if (plan is { StepCount: <= MaxFusedSteps })
        {
            code.Gap().Line(Hot).Open(Head).Open($"if (!({ShuffledProduct.Supported}))");
            code.Line("base.SumOfProducts(ref slots, stride, factors, subtracted, scale, ref result, ref spare);").Line("return;").Close().Gap();
            TermLoop.WriteStart(code);
            new ShuffledProduct(code, plan).WriteSum();
            code.Close();
        }
    }

    private static void Dispatch(CodeWriter code, int[] widths, Func<int, string> statement) => Dispatch(code, widths, width => { code.Line(statement(width)); });

    private static void Dispatch(CodeWriter code, int[] widths, Action<int> body)
    {
        if (widths.Length == 1)
        {
            body(widths[0]);
            return;
        }

        for (int i = 0; i < widths.Length; i++)
        {
            code.Open(i == widths.Length - 1 ? "else" : $"{(i > 0 ? "else " : "")}if ({new VectorSyntax(widths[i]).Class}.IsHardwareAccelerated)");
            body(widths[i]);
            code.Close();
        }
    }
}
