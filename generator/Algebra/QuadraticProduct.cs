using DaruffGen.Generator.Emit;

namespace DaruffGen.Generator.Algebra;

/// <summary>
/// Products at orders 1 and 2. Row i of the quadratic part is a₀·Bᵢ + b₀·Aᵢ + aᵢ·b + bᵢ·a, with a and b the linear
/// parts. That counts aᵢ·bᵢ twice in the square of variable i, so it is taken off again before the row is stored.
/// </summary>
internal sealed class QuadraticProduct(Monomials monomials, int width)
{
    // Row 0 is the linear part; row i + 1 is that of variable i.
    private const int LinearRow = 0;

    // The accumulators that leave room for the operands in 16 vector registers, or in the 32 of AVX-512.
    private int Accumulators => width == 8 ? 22 : 8;

    // Earlier columns come first, since they spill only into the last one.
    private IEnumerable<Column> Columns => Column.Cover(monomials.Variables, width).AsEnumerable().Reverse();

    /// <summary>The body of a method on <c>a</c>, <c>b</c>, <c>result</c> and <c>order</c>.</summary>
    public void WriteSingle(CodeWriter code)
    {
        code.Line("double constant = a * b;");
        foreach (Column column in Columns)
        {
            var v = new VectorSyntax(column.Width);
            code.Gap().Line(Describe(column)).Open("if (order >= 1)");
            LoadOperands(code, column);
            if (monomials.Order == 2)
            {
                code.Open("if (order >= 2)").Line($"{v.Type} squares = a1 * b1, sum;");
                foreach (int row in Rows(column).Where(row => row != LinearRow))
                {
                    code.Line($"sum = {v.Fma("a0", v.Load("b", column.Offset(monomials, row)), $"b0 * {v.Load("a", column.Offset(monomials, row))}")};");
                    code.Line($"sum = {Cross(v, row, "sum")};");
                    code.Line(v.Store(WithoutDoubleCount(column, row, "sum"), "result", column.Offset(monomials, row)));
                }

                code.Close();
            }

            code.Line(v.Store(v.Fma("a0", "b1", "b0 * a1"), "result", column.Offset(monomials, LinearRow))).Close();
        }

        code.Gap().Line("result = constant;");
    }

    /// <summary>The body of <c>SumOfProducts</c>: passes over the terms, each with as many rows as fit in registers.</summary>
    public void WriteSum(CodeWriter code)
    {
        code.Line("ref int first = ref Sys::Runtime.InteropServices.MemoryMarshal.GetReference(factors);");
        code.Line("nint end = factors.Length, turn = subtracted > 0 ? 2 * subtracted : -1;");
        code.Line("double constant = 0.0;");
        bool withConstant = true;
        foreach (Column column in Columns)
        {
            List<int> rows = Rows(column);
            int passes = (rows.Count + Accumulators - 1) / Accumulators;
            for (int pass = 0; pass < passes; pass++, withConstant = false)
            {
                int from = rows.Count * pass / passes, to = rows.Count * (pass + 1) / passes;
                WritePass(code.Gap().Line(Describe(column)).Open(), column, rows.GetRange(from, to - from), withConstant);
                code.Close();
            }
        }

        code.Gap().Line("result = scale * constant;");
    }

    private static string Describe(Column column) => $"// Terms whose last variable is {Math.Max(column.First, 0)} to {column.End - 1}.";

    private static bool HoldsSquare(Column column, int row) => row != LinearRow && row - 1 >= column.First;

    private static string Cross(VectorSyntax v, int row, string addend) =>
        v.Fma(v.Broadcast("a", row), "b1", v.Fma(v.Broadcast("b", row), "a1", addend));

    private static string WithoutDoubleCount(Column column, int row, string sum) =>
        HoldsSquare(column, row) ? $"{sum} - {new VectorSyntax(column.Width).Keep("squares", lane => column.First + lane == row - 1)}" : sum;

    private List<int> Rows(Column column) => [.. Enumerable.Range(0, monomials.Order == 2 ? column.End + 1 : 1).Reverse()];

    private void LoadOperands(CodeWriter code, Column column)
    {
        var v = new VectorSyntax(column.Width);
        int linear = column.Offset(monomials, LinearRow);
        code.Line($"{v.Type} a0 = {v.Broadcast("a")}, a1 = {v.Load("a", linear)};");
        code.Line($"{v.Type} b0 = {v.Broadcast("b")}, b1 = {v.Load("b", linear)};");
    }

    private void WritePass(CodeWriter code, Column column, List<int> rows, bool withConstant)
    {
        var v = new VectorSyntax(column.Width);

        // A short pass would wait on the latency of its own sums, so it keeps the cross terms apart.
        bool split = 2 * rows.Count <= Accumulators, squares = rows.Any(row => HoldsSquare(column, row));
        string CrossSum(int row) => split ? $"cross{row}" : $"row{row}";
        List<string> sums = [.. rows.SelectMany(row => row == LinearRow ? ["row0"] : new[] { $"row{row}", CrossSum(row) }).Distinct()];
        sums.AddRange(squares ? ["squares"] : []);
        code.Line($"{v.Type} zero = {v.Zero}, {string.Join(", ", sums.Select(sum => $"{sum} = zero"))};");
        sums.AddRange(withConstant ? ["constant"] : []);

        code.Open("for (nint i = 0; i < end; i += 2)");
        code.Open("if (i == turn)").Line(string.Join(" ", sums.Select(sum => $"{sum} = -{sum};"))).Close().Gap();
        code.Line("ref double a = ref Jit::Unsafe.Add(ref slots, Jit::Unsafe.Add(ref first, i) * stride);");
        code.Line("ref double b = ref Jit::Unsafe.Add(ref slots, Jit::Unsafe.Add(ref first, i + 1) * stride);");
        LoadOperands(code, column);
        if (withConstant)
        {
            code.Line($"constant = double.MultiplyAddEstimate({(v.Width == 1 ? "a0, b0" : "a0[0], b0[0]")}, constant);");
        }

        if (squares)
        {
            code.Line($"squares = {v.Fma("a1", "b1", "squares")};");
        }

        foreach (int row in rows)
        {
            int at = column.Offset(monomials, row);
            (string a, string b) = row == LinearRow ? ("a1", "b1") : (v.Load("a", at), v.Load("b", at));
            code.Line($"row{row} = {v.Fma("a0", b, v.Fma("b0", a, $"row{row}"))};");
            if (row != LinearRow)
            {
                code.Line($"{CrossSum(row)} = {Cross(v, row, CrossSum(row))};");
            }
        }

        code.Close().Gap().Line($"{v.Type} factor = {v.Broadcast("scale")};");
        foreach (int row in rows)
        {
            string sum = WithoutDoubleCount(column, row, split && row != LinearRow ? $"row{row} + cross{row}" : $"row{row}");
            code.Line(v.Store($"factor * ({sum})", "result", column.Offset(monomials, row)));
        }
    }
}
