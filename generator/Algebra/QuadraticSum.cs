using DaruffGen.Generator.Emit;

namespace DaruffGen.Generator.Algebra;

/// <summary>
/// A sum of products at order 1 or 2, in passes over the terms with the sums in registers. The first passes multiply the
/// linear parts into the rows of the quadratic part. The others add a₀·b + b₀·a along all coefficients, where loads are
/// aligned. Both count a square twice, so it is halved.
/// </summary>
internal sealed class QuadraticSum(CodeWriter code, Monomials monomials, int width)
{
    // The sums that leave room for the operands in 16 vector registers, or in the 32 of AVX-512.
    private int Registers => width == 8 ? 24 : 10;

    /// <summary>Writes the body of <c>SumOfProducts</c>, after <see cref="TermLoop.WriteStart"/>.</summary>
    public void Write()
    {
        // Two columns share each broadcast. Stores go from the end backwards, and the last column last, since all spill into it.
        List<Column> columns = monomials.Order == 2 ? Column.Cover(monomials.Variables, width) : [];
        foreach (Column[] pair in columns.Select((column, i) => (column, i)).GroupBy(entry => entry.i / 2, entry => entry.column).Reverse().Select(group => group.ToArray()))
        {
            IEnumerable<(int, Column)> vectors = Enumerable.Range(1, pair[0].End).Reverse().SelectMany(row => pair.Where(column => column.End >= row).Select(column => (row, column)));
            InPasses([.. vectors], WriteLinearByLinear);
        }

        List<(int Start, VectorSyntax Syntax)> all = [];
        for (int start = 0, size = width; start < monomials.Length; start += size)
        {
            while (start + size > monomials.Length)
            {
                size /= 2;
            }

            all.Add((start, new VectorSyntax(size)));
        }

        InPasses(all, WriteConstantByAll);
    }

    private static string Narrowed(string vector, int from, int to) =>
        from == to ? vector : to == 1 ? $"{vector}[0]" : Narrowed($"{new VectorSyntax(from).Class}.GetLower({vector})", from / 2, to);

    private static string Halved(VectorSyntax v, string sum, int lane) => lane < 0 ? sum
        : $"{sum} * {v.Broadcast(string.Join(", ", Enumerable.Range(0, v.Width).Select(i => i == lane ? "0.5" : "1.0")))}";

    private void InPasses<T>(List<T> vectors, Action<List<T>> write) => TermLoop.Passes(vectors, Registers).ToList().ForEach(write);

    private void WriteLinearByLinear(List<(int Row, Column Column)> vectors)
    {
        static string Sum((int Row, Column Column) vector) => $"row{vector.Row}To{vector.Column.End}";
        TermLoop.Open(code, "The linear parts times each other.", [.. vectors.Select(vector => (Sum(vector), new VectorSyntax(vector.Column.Width)))]);
        var widest = new VectorSyntax(vectors.Max(vector => vector.Column.Width));
        foreach (Column column in vectors.Select(vector => vector.Column).Distinct())
        {
            var v = new VectorSyntax(column.Width);
            code.Line($"{v.Type} aTo{column.End} = {v.Load("a", 1 + column.First)}, bTo{column.End} = {v.Load("b", 1 + column.First)};");
        }

        foreach ((string one, string other) in new[] { ("a", "b"), ("b", "a") })
        {
            foreach (IGrouping<int, (int Row, Column Column)> row in vectors.GroupBy(vector => vector.Row))
            {
                code.Line($"{widest.Type} {one}{row.Key} = {widest.Broadcast(one, row.Key)};");
                foreach ((int Row, Column Column) vector in row)
                {
                    string factor = Narrowed($"{one}{row.Key}", widest.Width, vector.Column.Width);
                    code.Line($"{Sum(vector)} = {new VectorSyntax(vector.Column.Width).Fma(factor, $"{other}To{vector.Column.End}", Sum(vector))};");
                }
            }
        }

        code.Close().Gap();
        foreach ((int Row, Column Column) vector in vectors)
        {
            var v = new VectorSyntax(vector.Column.Width);
            code.Line(v.Store(Halved(v, Sum(vector), vector.Row - 1 - vector.Column.First), "result", vector.Column.Offset(monomials, vector.Row)));
        }

        code.Close();
    }

    private void WriteConstantByAll(List<(int Start, VectorSyntax Syntax)> vectors)
    {
        TermLoop.Open(code, "Each constant part times the other polynomial.", [.. vectors.Select(vector => ($"from{vector.Start}", vector.Syntax))]);
        VectorSyntax widest = vectors[0].Syntax;
        foreach ((string one, string other) in new[] { ("a", "b"), ("b", "a") })
        {
            code.Line($"{widest.Type} {one}0 = {widest.Broadcast(one)};");
            foreach ((int start, VectorSyntax v) in vectors)
            {
                code.Line($"from{start} = {v.Fma(Narrowed($"{one}0", widest.Width, v.Width), v.Load(other, start), $"from{start}")};");
            }
        }

        code.Close().Gap().Line($"{widest.Type} factor = {widest.Broadcast("scale")};");
        int quadratic = 1 + monomials.Variables;
        foreach ((int start, VectorSyntax v) in vectors)
        {
            string sum = Halved(v, $"from{start}", start == 0 ? 0 : -1), stored = v.Load("result", start);
            sum = monomials.Order == 1 || start + v.Width <= quadratic ? sum
                : $"{sum} + {(start >= quadratic ? stored : v.Keep(stored, lane => start + lane >= quadratic))}";
            code.Line(v.Store($"{Narrowed("factor", widest.Width, v.Width)} * ({sum})", "result", start));
        }

        code.Close();
    }
}
