using DaruffGen.Generator.Emit;

namespace DaruffGen.Generator.Algebra;

/// <summary>
/// One product at order 1 or 2. Row i of the quadratic part is a₀·Bᵢ + b₀·Aᵢ + aᵢ·b + bᵢ·a, with a and b the linear parts.
/// That counts aᵢ·bᵢ twice in the square of variable i, so it is taken off again before the row is stored.
/// </summary>
internal static class QuadraticProduct
{
    /// <summary>Writes the body of a method on <c>a</c>, <c>b</c>, <c>result</c> and <c>order</c>.</summary>
    public static void Write(CodeWriter code, Monomials monomials, int width)
    {
        code.Line("double constant = a * b;");

        // Earlier columns come first, since they spill only into the last one.
        foreach (Column column in Column.Cover(monomials.Variables, width).AsEnumerable().Reverse())
        {
            var v = new VectorSyntax(column.Width);
            int linear = column.Offset(monomials, 0);
            code.Gap().Line($"// Terms whose last variable is {Math.Max(column.First, 0)} to {column.End - 1}.").Open("if (order >= 1)");
            code.Line($"{v.Type} a0 = {v.Broadcast("a")}, a1 = {v.Load("a", linear)};");
            code.Line($"{v.Type} b0 = {v.Broadcast("b")}, b1 = {v.Load("b", linear)};");
            if (monomials.Order == 2)
            {
                code.Open("if (order >= 2)").Line($"{v.Type} squares = a1 * b1, sum;");
                for (int row = column.End; row >= 1; row--)
                {
                    int at = column.Offset(monomials, row), square = row - 1 - column.First;
                    code.Line($"sum = {v.Fma("a0", v.Load("b", at), $"b0 * {v.Load("a", at)}")};");
                    code.Line($"sum = {v.Fma(v.Broadcast("a", row), "b1", v.Fma(v.Broadcast("b", row), "a1", "sum"))};");
                    code.Line(v.Store(square >= 0 ? $"sum - {v.Keep("squares", lane => lane == square)}" : "sum", "result", at));
                }

                code.Close();
            }

            code.Line(v.Store(v.Fma("a0", "b1", "b0 * a1"), "result", linear)).Close();
        }

        code.Gap().Line("result = constant;");
    }
}
