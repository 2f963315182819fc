using DaruffGen.CompilerServices;

namespace DaruffGen;

/// <summary>Inverts y = A·x + N(x) by the iteration x ← A⁻¹·(y − N(x)), which gains one order each time.</summary>
internal static class MapInversion
{
    private const double Rounding = 4.5e-16;

    public static double[] Invert(Algebra algebra, ReadOnlySpan<double> map, double[] jacobian)
    {
        int n = algebra.Variables, length = algebra.Length;
        double[] inverse = InvertMatrix(jacobian, n), nonlinear = new double[map.Length], x = new double[map.Length], rest = new double[map.Length];
        for (int i = 0; i < n; i++)
        {
            Vectors.Scale(nonlinear.AsSpan(i * length + n + 1, length - n - 1), -1, map[(i * length + n + 1)..]);
        }

        var composer = new Composer(algebra, algebra.Monomials);
        for (int order = 1; order <= algebra.Order; order++)
        {
            if (order > 1)
            {
                composer.Compose(nonlinear, x, rest);
            }

            for (int i = 0; i < n; i++)
            {
                rest[i * length + 1 + i] = 1;
            }

            Matrices.Multiply(inverse, rest, n, x);
        }

        return x;
    }

    // Gauss-Jordan. An entry counts as zero when it is only the rounding left from the terms that formed it,
    // a test that does not depend on the units of the rows or the columns.
    private static double[] InvertMatrix(double[] matrix, int n)
    {
        double[][] rows = [.. matrix.Chunk(n).Select((row, i) => (double[])[.. row, .. Enumerable.Range(0, n).Select(j => i == j ? 1.0 : 0)])];
        double[][] sizes = [.. matrix.Chunk(n).Select(row => row.Select(Math.Abs).ToArray())];
        for (int column = 0; column < n; column++)
        {
            int pivot = Enumerable.Range(column, n - column).Where(i => Math.Abs(rows[i][column]) > Rounding * n * sizes[i][column])
                .OrderByDescending(i => Math.Abs(rows[i][column]) / sizes[i].Skip(column).Max()).FirstOrDefault(-1);
            if (pivot < 0)
            {
                throw new ExpansionException("Invert has no Taylor expansion: the Jacobian of the map is singular or not finite.");
            }

            (rows[column], rows[pivot], sizes[column], sizes[pivot]) = (rows[pivot], rows[column], sizes[pivot], sizes[column]);
            Polynomials.Divide(sizes[column], Math.Abs(rows[column][column]), sizes[column]);
            Polynomials.Divide(rows[column], rows[column][column], rows[column]);
            foreach (int i in Enumerable.Range(0, n).Where(i => i != column))
            {
                Vectors.AddScaled(sizes[i], Math.Abs(rows[i][column]), sizes[column]);
                Vectors.AddScaled(rows[i], -rows[i][column], rows[column]);
            }
        }

        return [.. rows.SelectMany(row => row.Skip(n))];
    }
}
