using DaruffGen.Generator.Emit;

namespace DaruffGen.Generator.Algebra;

/// <summary>
/// The product at any order. The row of a monomial t is the sum, over all splits t = m·n, of a[m] times b's row of n
/// and b[m] times a's row of n. In the lane of t's own last variable, the second kind repeats terms of the first
/// whenever m holds that variable, so those terms are summed apart and masked.
/// </summary>
internal sealed class RowProduct(Monomials monomials, int width)
{
    // One huge method runs slower than a table-driven loop, and takes the JIT long.
    private const int OperationsPerMethod = 250;

    /// <summary>Writes the method <paramref name="name"/> on <c>a</c>, <c>b</c>, <c>result</c> and <c>order</c>, and its parts.</summary>
    public void Write(CodeWriter code, string name)
    {
        const string Parameters = "ref double a, ref double b, ref double result";
        var parts = new List<(string Name, List<string> Lines)>();
        code.Gap().Line(AlgebraEmitter.Hot).Open($"private static void {name}({Parameters}, int order)");
        for (int degree = monomials.Order; degree >= 1; degree--)
        {
            code.Open($"if (order >= {degree})");
            int first = parts.Count;
            for (int row = monomials.Start(degree) - 1; row >= monomials.Start(degree - 1); row--)
            {
                if (parts.Count == first || parts[^1].Lines.Count > OperationsPerMethod)
                {
                    parts.Add(($"{name}Degree{degree}Part{parts.Count - first}", []));
                    code.Line($"{parts[^1].Name}(ref a, ref b, ref result);");
                }

                AddRow(parts[^1].Lines, row);
            }

            code.Close().Gap();
        }

        code.Line("result = a * b;").Close();
        foreach ((string part, List<string> lines) in parts)
        {
            code.Gap().Line(AlgebraEmitter.Hot).Open($"private static void {part}({Parameters})").Line(string.Join("\n", lines)).Close();
        }
    }

    private void AddRow(List<string> lines, int row)
    {
        int last = monomials.Last[row];
        List<(int Scalar, int Row)> splits = Splits(row);
        foreach (Column column in Column.Cover(monomials.Variables, width).Where(column => column.End > last).Select(column => column.NarrowedTo(last)))
        {
            var v = new VectorSyntax(column.Width);
            int at = column.Offset(monomials, row);
            var started = new List<string>();
            void Accumulate(string sum, string scalars, string rows, (int Scalar, int Row) split)
            {
                (string scalar, string vector) = (v.Broadcast(scalars, split.Scalar), v.Load(rows, column.Offset(monomials, split.Row)));
                lines.Add(started.Contains(sum) ? $"{sum} = {v.Fma(scalar, vector, sum)};" : $"{v.Type} {sum} = {scalar} * {vector};");
                started.AddRange(started.Contains(sum) ? [] : [sum]);
            }

            string name = $"{at + column.Width - 1}";
            foreach ((int Scalar, int Row) split in splits)
            {
                Accumulate($"ab{name}", "a", "b", split);
                bool repeats = last >= column.First && monomials.Exponents(split.Scalar)[last] > 0;
                if (!repeats || last < column.End - 1)
                {
                    Accumulate(repeats ? $"later{name}" : $"ba{name}", "b", "a", split);
                }
            }

            IEnumerable<string> sums = started.Select(sum => sum == $"later{name}" ? v.Keep(sum, lane => column.First + lane > last) : sum);
            lines.Add(v.Store(string.Join(" + ", sums), "result", at));
        }
    }

    private List<(int Scalar, int Row)> Splits(int monomial)
    {
        var splits = new SortedSet<(int Scalar, int Row)> { (0, 0) };
        for (; monomial != 0; monomial = monomials.Parent[monomial])
        {
            int variable = monomials.Last[monomial];
            splits = [.. splits.SelectMany(split => new[]
            {
                (monomials.Times(split.Scalar, variable), split.Row),
                (split.Scalar, monomials.Times(split.Row, variable)),
            })];
        }

        return [.. splits];
    }
}
